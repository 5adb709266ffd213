using System.CommandLine;
using Moea.Cli.Tests.Web;

namespace Moea.SystemBenchmarks;

/// <summary>What an open page costs a run that keeps every core busy, with the browser drawing on those same cores.</summary>
internal static class PageCommand
{
    private const string Id = "watched";

    public static Command Create()
    {
        var rounds = new Option<int>("--rounds") { DefaultValueFactory = _ => 9, Description = "How often the page is opened." };
        var seconds = new Option<double>("--seconds") { DefaultValueFactory = _ => 6, Description = "The length of one measurement." };
        var objectives = new Option<int>("--objectives") { DefaultValueFactory = _ => 3, Description = "Those of DTLZ2." };
        var command = new Command("page", "A run's speed with its page open in Chromium, and without.")
        {
            rounds, seconds, objectives,
        };
        command.SetAction((parsed, _) =>
            MeasureAsync(parsed.GetValue(rounds), TimeSpan.FromSeconds(parsed.GetValue(seconds)), parsed.GetValue(objectives)));
        return command;
    }

    private static async Task MeasureAsync(int rounds, TimeSpan window, int objectives)
    {
        using var box = new Sandbox();
        var moea = box.Start($"run --problem dtlz2 --objectives {objectives} --evaluations 1e12 --seed 1 --id {Id} --dashboard 0");
        using var site = await Site.OfAsync(moea);
        await using var probe = new StoreProbe(box);
        await using var browser = await Chromium.LaunchAsync();
        var page = await browser.NewPageAsync();
        await OpenAsync();
        await Task.Delay(window);

        // Each open spell is set against the closed ones before and after it, so that a drifting speed does not decide the ratio.
        Measure.Header("Round", "Closed, evaluations/s", "Open, evaluations/s", "Cost");
        var (costs, before) = (new List<double>(), await ClosedRateAsync());
        for (var round = 1; round <= rounds; round++)
        {
            await OpenAsync();
            var open = await RateAsync();
            var after = await ClosedRateAsync();
            var closed = (before + after) / 2;
            costs.Add(1 - (open / closed));
            Measure.Row($"{round}", $"{closed:N0}", $"{open:N0}", $"{costs[^1]:P1}");
            before = after;
        }

        Measure.Row("Median", "", "", $"{Measure.Median(costs):P1}");

        async Task OpenAsync()
        {
            await page.GoToAsync(new Uri(site.Address, $"runs/{Id}").AbsoluteUri);
            await page.WaitForSelectorAsync("#front canvas");
        }

        async Task<double> ClosedRateAsync()
        {
            await page.GoToAsync("about:blank");
            return await RateAsync();
        }

        // Between two checkpoints, by the run's own clock. The loading of the page is left out.
        async Task<double> RateAsync()
        {
            var loaded = await probe.Store.GetAsync(Id);
            var first = await probe.UntilAsync(
                Id, run => run.Elapsed > loaded.Elapsed + TimeSpan.FromSeconds(1.5), "the browser has settled");
            await Task.Delay(window);
            var last = await probe.Store.GetAsync(Id);
            return (last.Evaluations - first.Evaluations) / (last.Elapsed - first.Elapsed).TotalSeconds;
        }
    }
}
