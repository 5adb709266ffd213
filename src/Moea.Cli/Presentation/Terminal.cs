using System.Text;
using Moea.Engine.Formats.Tables;

namespace Moea.Cli.Presentation;

/// <summary>Results go to standard output, and everything else to standard error. Users' text cannot steer the terminal.</summary>
internal static class Terminal
{
    /// <summary>The real standard output.</summary>
    public static TextWriter Output { get; private set; } = TextWriter.Null;

    /// <summary>Whether a person is reading both streams.</summary>
    public static bool IsInteractive => ShowsProgress && !Console.IsOutputRedirected;

    public static bool ShowsProgress => !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    /// <summary>Keeps standard output for results. Whatever a plug-in prints goes to standard error.</summary>
    public static void Open()
    {
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
        {
            UseUtf8InConsole();
        }

        Output = Console.IsOutputRedirected ? ForPrograms(Console.OpenStandardOutput()) : Console.Out;
        if (Console.IsErrorRedirected)
        {
            Console.SetError(ForPrograms(Console.OpenStandardError()));
        }

        Console.SetOut(Console.Error);
    }

    public static void Print(string text = "") => Output.WriteLine(WithoutControlCharacters(text));

    public static void Note(string text) => Console.Error.WriteLine(WithoutControlCharacters(text));

    public static void Error(string text) => Note("error: " + text);

    /// <summary>Prints rows in aligned columns, within the width of the terminal.</summary>
    public static void PrintTable(IEnumerable<string[]> rows)
    {
        var table = rows.Select(row => row.Select(OnOneLine).ToArray()).ToList();
        TextTable.Lines(table, TableView.Width).ForEach(Print);
    }

    public static string OnOneLine(string text) => WithoutControlCharacters(text).Replace('\n', ' ');

    /// <summary>A file or pipe gets the same bytes on every system and in every locale.</summary>
    private static TextWriter ForPrograms(Stream stream) =>
        TextWriter.Synchronized(new StreamWriter(stream, new UTF8Encoding()) { AutoFlush = true, NewLine = "\n" });

    /// <summary>The code page belongs to the console and not to us, so it is put back at the end.</summary>
    private static void UseUtf8InConsole()
    {
        var before = Console.OutputEncoding;
        Use(new UTF8Encoding());
        AppDomain.CurrentDomain.ProcessExit += (_, _) => Use(before);

        static void Use(Encoding encoding)
        {
            try
            {
                Console.OutputEncoding = encoding;
            }
            catch (IOException)
            {
                // There is no console after all.
            }
        }
    }

    private static string WithoutControlCharacters(string text) =>
        string.Concat(text.ReplaceLineEndings("\n")
            .Select(letter => char.IsControl(letter) && letter is not ('\n' or '\t') ? '\uFFFD' : letter));
}
