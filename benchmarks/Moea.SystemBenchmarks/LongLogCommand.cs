using System.CommandLine;
using System.Diagnostics;
using Moea.Cli.Tests.Web;
using PuppeteerSharp;

namespace Moea.SystemBenchmarks;

/// <summary>How soon the page and the report of a costly run with a long log are drawn, and how large the report is.</summary>
internal static class LongLogCommand
{
    public static Command Create()
    {
        var evaluations = new Option<int>("--evaluations") { DefaultValueFactory = _ => 100_000, Description = "The log's length." };
        var variables = new Option<int>("--variables") { DefaultValueFactory = _ => 10, Description = "All of them real." };
        var command = new Command("long-log", "The time to open a run with many logged evaluations in Chromium.")
        {
            evaluations, variables,
        };
        command.SetAction((parsed, _) => MeasureAsync(parsed.GetValue(evaluations), parsed.GetValue(variables)));
        return command;
    }

    private static async Task MeasureAsync(int evaluations, int variables)
    {
        using var box = new Sandbox();
        box.Write("model.py", """
            import sys
            for line in sys.stdin:
                first, *rest = map(float, line.split())
                g = 1 + 9 * sum((x - 0.3) ** 2 for x in rest) / len(rest)
                print(first, g - (first * g) ** 0.5, flush=True)
            """);
        box.Write("run.json", $$"""
            {
              "problem": {
                "variables": [{ "name": "x", "count": {{variables}}, "min": 0, "max": 1 }],
                "objectives": [{ "name": "a" }, { "name": "b" }],
                "evaluator": { "command": ["python3", "model.py"], "workers": 8 }
              },
              "id": "long", "evaluations": {{evaluations}}, "seed": 1
            }
            """);
        await box.OutputAsync("run run.json");
        await box.OutputAsync("report long");
        using var site = await Site.OfAsync(box.Start("silo --http-port 0"));
        await using var browser = await Chromium.LaunchAsync();

        // A browser's first page takes over a second for fonts and its own code. A small run's report takes that on itself.
        await box.OutputAsync("run --id short --store other");
        await box.OutputAsync("report short --store other");
        await using (var first = await browser.NewPageAsync())
        {
            await first.GoToAsync(new Uri(box.PathOf("short.html")).AbsoluteUri);
            await first.WaitForSelectorAsync("#front canvas");
        }

        Measure.Header("Opened", "Front, s", "Evaluations too, s");
        await OpenAsync("Page, on a silo that has just started", new Uri(site.Address, "runs/long"));
        await OpenAsync("Page, again", new Uri(site.Address, "runs/long"));
        await OpenAsync($"Report of {new FileInfo(box.PathOf("long.html")).Length / 1e6:F1} MB", new Uri(box.PathOf("long.html")));

        async Task OpenAsync(string what, Uri address)
        {
            await using var page = await browser.NewPageAsync();
            var clock = Stopwatch.StartNew();
            await page.GoToAsync(address.AbsoluteUri, WaitUntilNavigation.DOMContentLoaded);
            await page.WaitForSelectorAsync("#front canvas");
            var front = clock.Elapsed;
            await page.WaitForSelectorAsync(".layers:not([hidden])");
            await page.EvaluateExpressionAsync("new Promise(requestAnimationFrame)");
            Measure.Row(what, $"{front.TotalSeconds:F2}", $"{clock.Elapsed.TotalSeconds:F2}");
        }
    }
}
