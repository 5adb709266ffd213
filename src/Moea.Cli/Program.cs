using System.CommandLine;
using Moea.Cli.Commands;
using Moea.Cli.Presentation;
using Moea.Engine;

namespace Moea.Cli;

internal static class Program
{
    private static RootCommand Root() => new("Multi- and many-objective optimization on islands. Try `moea run`.")
    {
        InitCommand.Create(),
        CheckCommand.Create(),
        RunCommand.Create(),
        ResumeCommand.Create(),
        AskCommand.Create(),
        TellCommand.Create(),
        ListCommand.Create(),
        StatusCommand.Create(),
        PauseCommand.Create(),
        DeleteCommand.Create(),
        ExportCommand.Create(),
        CompareCommand.Create(),
        PickCommand.Create(),
        ReportCommand.Create(),
        AlgorithmsCommand.Create(),
        IndicatorsCommand.Create(),
        ProblemsCommand.Create(),
        EvaluateCommand.Create(),
        SiloCommand.Create(),
    };

    private static async Task<int> Main(string[] args)
    {
        if (Running.InitProcess.IsNeeded)
        {
            return Running.InitProcess.Run(args);
        }

        var isRun = args is ["run", ..];
        if (isRun)
        {
            Silo.Hosting.JitWarmup.LoadOrleans();
        }

        Terminal.Open();
        Engine.Formats.Tables.Workbooks.Reader = new Spreadsheets.WorkbookReader();
        try
        {
            // With response files on, a label or path that starts with @ would be read as a file of arguments.
            var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null };

            // Describing the other commands would cost a short run some hundredths of a second.
            var root = isRun ? new RootCommand { RunCommand.Create() } : Root();
            var parsed = root.Parse(args is [] or ["help"] ? ["--help"] : args, configuration);
            Flags.Usage.RefuseErrors(parsed);
            return await parsed.InvokeAsync(new InvocationConfiguration
            {
                Output = Terminal.Output,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            });
        }
        catch (OperationCanceledException)
        {
            return ExitCode.Interrupted;
        }
        catch (Exception fault) when (fault is MoeaException or IOException or UnauthorizedAccessException)
        {
            Terminal.Error(fault.Message);
            return fault is InvalidInputException ? ExitCode.BadInput : ExitCode.Failed;
        }
        catch (Exception fault)
        {
            Terminal.Error($"An internal error stopped moea. Saved runs are unharmed. Please report it, with this text: {fault}");
            return ExitCode.Failed;
        }
    }
}

internal static class ExitCode
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;
}
