using System.Diagnostics;
using Moea.Engine;
using Moea.Engine.Core;
using Moea.Engine.Fronts.Indicators;
using Moea.Engine.Islands.Runs;
using Moea.Storage.Runs;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace Moea.Cli.Presentation;

/// <summary>A run's progress on standard error: a live bar in a terminal, and otherwise a plain line now and then.</summary>
internal static class ProgressView
{
    private const int MaxFailureLength = 300;

    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan FirstLine = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan MaxReportInterval = TimeSpan.FromHours(1);

    public static Task ShowAsync(RunStore store, IAsyncEnumerable<RunRecord> records) =>
        Terminal.ShowsProgress ? ShowBarAsync(store, records) : ShowLinesAsync(store, records);

    /// <summary>Shows a bar for as long as <paramref name="work"/> goes on, and then removes it.</summary>
    /// <param name="work">Is given the action that sets the share done, the text beside the bar, and any line below it.</param>
    public static Task WithBarAsync(Func<Action<double, string, string>, Task> work)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) });
        var below = "";
        return console.Progress()
            .AutoClear(true)
            .AutoRefresh(false)
            .Columns(
                new ProgressBarColumn { Width = Math.Clamp(console.Profile.Width - 60, 6, 30) },
                new PercentageColumn(),
                new TaskDescriptionColumn())
            .UseRenderHook(IRenderable (bar, _) => below.Length > 0 ? new Rows(bar, new Text(below)) : bar)
            .StartAsync(context =>
            {
                var bar = context.AddTask("starting", maxValue: 1);
                return work((share, beside, line) =>
                {
                    (bar.Value, bar.Description, below) = (share, Markup.Escape(beside), line);
                    context.Refresh();
                });
            });
    }

    private static Task ShowBarAsync(RunStore store, IAsyncEnumerable<RunRecord> records) => WithBarAsync(async show =>
    {
        var (quality, failure, nextLook) = ("", "", 0L);
        await foreach (var (run, elapsed) in WithClock(records))
        {
            if (run.Phase == RunPhase.Running && Environment.TickCount64 >= nextLook)
            {
                // Scoring a front of many objectives must not take the islands' time.
                var start = Environment.TickCount64;
                (quality, failure) = (await QualityAsync(store, run), await FailureAsync(store, run));
                nextLook = Environment.TickCount64 + Math.Max(1000, 20 * (Environment.TickCount64 - start));
            }

            var text = new ProgressText(run, elapsed, await InFlightAsync(store, run), quality);
            show(text.Share, text.Clock, $"{ProgressText.Join(text.Counts, text.Pace)}\n{failure}".TrimEnd());
        }
    });

    private static async Task ShowLinesAsync(RunStore store, IAsyncEnumerable<RunRecord> records)
    {
        var (silence, clock, failure) = (FirstLine, Stopwatch.StartNew(), "");
        await foreach (var (run, elapsed) in WithClock(records))
        {
            // With a slow simulator, a mistake must show long before the run gives up.
            if (run.Phase == RunPhase.Running && failure.Length == 0 && (failure = await FailureAsync(store, run)).Length > 0)
            {
                Terminal.Note(failure);
            }

            if (run.Phase == RunPhase.Running && clock.Elapsed >= silence)
            {
                Terminal.Note(
                    new ProgressText(run, elapsed, await InFlightAsync(store, run), await QualityAsync(store, run)).ToString());
                silence = silence < MaxReportInterval ? silence * 2 : silence;
                clock.Restart();
            }
        }
    }

    /// <summary>
    /// Each record with the time run so far, and the last again each second: a slow simulator's record seldom changes.
    /// </summary>
    private static async IAsyncEnumerable<(RunRecord Run, TimeSpan Elapsed)> WithClock(IAsyncEnumerable<RunRecord> records)
    {
        // The source ends by itself or by a fault, and then needs no disposal. It cannot be disposed while a record is awaited.
        var source = records.GetAsyncEnumerator();
        var hasNext = await source.MoveNextAsync();
        while (hasNext)
        {
            var (run, age) = (source.Current, Stopwatch.StartNew());
            var next = source.MoveNextAsync().AsTask();
            do
            {
                yield return (run, run.Phase == RunPhase.Running ? run.Elapsed + age.Elapsed : run.Elapsed);
            }
            while (await Task.WhenAny(next, Task.Delay(Tick)) != next);
            hasNext = await next;
        }
    }

    private static Task<PointInFlight[]> InFlightAsync(RunStore store, RunRecord run) => ReadOrAsync<PointInFlight[]>(
        [], async () => [.. (await new WorkerReports(store).ReadAsync(run)).SelectMany(report => report.InFlight)]);

    private static Task<string> FailureAsync(RunStore store, RunRecord run) => ReadOrAsync("", async () =>
        run is { IsCostly: true, FailedEvaluations: > 0 } && await store.LogOf(run).ReadLastFailureAsync() is { } reason
            ? $"Last failure: {Quoting.Shorten(Terminal.OnOneLine(reason), MaxFailureLength)}"
            : "");

    private static Task<string> QualityAsync(RunStore store, RunRecord run) => ReadOrAsync("", async () =>
    {
        var stored = await store.ReadAsync(run.Id);
        return FrontScale.OfArchive(stored.Plan.Problem, stored.Archive, HypervolumeEffort.Quick) is { } volume
            ? $"hypervolume {Words.Number(volume.Value)}"
            : stored.Archive.Members.Count > 0 ? "none feasible" : "";
    });

    private static async Task<T> ReadOrAsync<T>(T nothing, Func<Task<T>> read)
    {
        try
        {
            return await read();
        }
        catch (MoeaException)
        {
            // The run itself reports a store that cannot be read.
            return nothing;
        }
    }
}
