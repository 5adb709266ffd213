using System.CommandLine;
using System.Globalization;
using Moea.Engine;
using Moea.Engine.Formats.RunFiles;
using Moea.Engine.Problems;

namespace Moea.Cli.Flags;

/// <summary>The flags that name a built-in problem and its sizes.</summary>
internal sealed class ProblemFlags(Command command)
{
    private readonly Option<string?> _name =
        Flag.Text("--problem", "NAME", "A built-in problem; `moea problems` lists them.").AddTo(command);

    private readonly Option<int?> _objectives =
        Flag.Whole<int>("--objectives", "M", "Its number of objectives. Default: its usual one, or that of a front that is read.")
            .AddTo(command);

    private readonly Option<int?> _variables =
        Flag.Whole<int>("--variables", "D", "Its number of variables. Default: its usual one.").AddTo(command);

    private readonly Option<string[]> _options = OptionFlag().AddTo(command);

    public static Option<string[]> OptionFlag() =>
        new("--option") { HelpName = "KEY=VALUE", Description = "One of the problem's options, such as k=4. May be repeated." };

    /// <summary>The values of <see cref="OptionFlag"/>, laid over any earlier ones.</summary>
    public static Dictionary<string, double> ReadOptions(string[] options, IReadOnlyDictionary<string, double>? earlier = null)
    {
        var values = new Dictionary<string, double>(earlier ?? new Dictionary<string, double>());
        foreach (var option in options.SelectMany(list => list.Split(',')))
        {
            values[option.Split('=')[0].Trim()] =
                option.Split('=') is [_, var text]
                    && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                    ? value
                    : throw Flag.Refusal("--option", option, "a key and a number, such as k=4");
        }

        return values;
    }

    /// <summary>The description with the flags laid over it. Naming another problem drops the file's sizes.</summary>
    public RunDescription Apply(ParseResult parsed, RunDescription description)
    {
        var (name, objectives, variables) = (parsed.GetValue(_name), parsed.GetValue(_objectives), parsed.GetValue(_variables));
        var options = parsed.GetValue(_options) ?? [];
        if (name is null && objectives is null && variables is null && options.Length == 0)
        {
            return description;
        }

        var benchmark = name is null || name.Equals(description.Benchmark?.Name, StringComparison.OrdinalIgnoreCase)
            ? description.Benchmark
                ?? throw new InvalidInputException(
                    "--objectives, --variables and --option size a built-in problem. Name one with --problem.")
            : new BenchmarkChoice(name);
        var values = ReadOptions(options, benchmark.Options);
        return description with
        {
            Benchmark = new BenchmarkChoice(
                benchmark.Name, objectives ?? benchmark.Objectives, variables ?? benchmark.Variables, values),
        };
    }
}
