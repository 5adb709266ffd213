using System.Text.RegularExpressions;
using Moea.Cli.Presentation;
using Moea.Engine.Formats.Tables;

namespace Moea.Cli.Tests;

public sealed class TerminalTests : IDisposable
{
    private readonly Sandbox _box = new();

    public TerminalTests() => (_box.Environment["TERM"], _box.Environment["COLUMNS"]) = ("xterm", "80");

    public void Dispose() => _box.Dispose();

    [FactWith(Needs.Linux)]
    public async Task Before_the_first_answer_the_bar_shows_a_running_clock_the_budget_the_failures_and_the_points_in_flight()
    {
        _box.Write("model.sh", "read -r point\nmkdir first 2>/dev/null && exit 3\nsleep 1000\n");
        _box.Write("run.json", """
            {
              "problem": {
                "variables": [{ "name": "x", "min": 0, "max": 1 }], "objectives": [{ "name": "f" }],
                "evaluator": { "command": ["sh", "model.sh"], "workers": 2, "retries": 0 }
              },
              "evaluations": 400, "id": "slow"
            }
            """);
        var run = InTerminal("run run.json");

        await Wait.UntilAsync(
            () => run.HasExited || Shown().Count(screen => screen.Contains("2 in flight, 1 failed")) > 1, "the clock has moved");

        Assert.Contains(Shown(), screen => screen.Contains("1 of 400 evaluations, 2 in flight, 1 failed"));
        Assert.Matches(@"\nIn flight +2, the oldest for \d", await _box.OutputAsync("status slow"));

        // Each different state of the bar, from its clock to the end of the line below it.
        IEnumerable<string> Shown() =>
            Regex.Matches(File.Exists(_box.PathOf("screen")) ? _box.Read("screen") : "", @" \d[\d.]*s\b.*\n.*")
                .Select(match => match.Value).DistinctBy(screen => screen[..screen.IndexOf('s')]);
    }

    [FactWith(Needs.Linux)]
    public async Task A_plot_says_what_it_leaves_out_and_every_table_fits_80_columns()
    {
        const string Id = "a-run-with-a-rather-long-name-for-a-list";
        var run = await InTerminal($"run --problem dtlz2 --objectives 14 --evaluations 500 --seed 1 --id {Id}").ExitAsync();
        var summary = run.Output[run.Output.IndexOf("f2 (min)", StringComparison.Ordinal)..].Replace("\r", "");
        var others =
            await Task.WhenAll(new[] { "list", $"status {Id}", "problems", "algorithms" }.Select(line => _box.RunAsync(line)));

        Assert.Contains("2 of 14 objectives, and leaves out f3, f4", summary);
        Assert.Contains("leaves out 2 more objectives", summary);
        Assert.Contains(Id, others[0].Output);
        Assert.Contains("no room for TIME", others[0].Errors);
        Assert.All(
            others.Select(exit => exit.Output).Append(summary).SelectMany(text => text.Split('\n'))
                .Where(line => !line.Contains("  moea ")),
            line => Assert.True(line.Length <= 80, line));
    }

    [Fact]
    public void A_table_wraps_its_prose_and_goes_on_below_without_losing_a_cell()
    {
        Assert.Equal(
            ["a  one two three four five six seven", "   eight nine", "b  ten"],
            TextTable.Lines([["a", "one two three four five six seven eight nine"], ["b", "ten"]], 40));
        Assert.Equal(
            ["id  first   second", "7   1 of 2  3", "", "id  third", "7   4"],
            TextTable.Lines([["id", "first", "second", "third"], ["7", "1 of 2", "3", "4"]], 20));
    }

    [Theory]
    [InlineData(0.123456, 7, "0.1235", "7")]
    [InlineData(4.32371, 4.32424, "4.32371", "4.32424")]
    [InlineData(-1e9, -1e9 - 2, "-1000000000", "-1000000002")]
    [InlineData(5, 5, "5", "5")]
    public void The_ends_of_a_narrow_range_can_be_told_apart(double first, double last, string left, string right) =>
        Assert.Equal((left, right), Words.Range(first, last));

    [Theory]
    [InlineData(1234.5, "1,234/s")]
    [InlineData(2.5, "2.5/s")]
    [InlineData(1 / 600.0, "6/h")]
    public void A_slow_rate_is_given_by_the_hour(double perSecond, string text) => Assert.Equal(text, Words.Rate(perSecond));

    private MoeaProcess InTerminal(string commandLine) =>
        _box.StartProgram("script", "-qefc", $"stty cols 80 rows 40; dotnet '{MoeaProcess.Assembly}' {commandLine}", "screen");
}
