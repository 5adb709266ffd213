using System.Net;

namespace Moea.Cli.Tests.Web;

[Collection(nameof(SharedSilo))]
public sealed class ImportanceTests(SharedSilo silo)
{
    private const string Markup = "<b class=planted>";

    [FactWith(Needs.Python | Needs.Chromium)]
    public async Task The_variables_that_matter_come_first_and_noise_gets_no_estimate()
    {
        silo.Box.Write("matters.py", """
            import math, random, sys
            for line in sys.stdin:
                x = [None] + [float(word) for word in line.split()]
                if x[8] > 0.75:
                    print("nan nan", flush=True)
                else:
                    print(3 * x[6] ** 2 + math.sin(3 * x[2]), random.Random(line).random(), flush=True)
            """);
        silo.Box.Write("matters.json", $$"""
            {
              "problem": {
                "variables": [{ "name": "x", "count": 8, "min": 0, "max": 1 }],
                "objectives": [{ "name": "known" }, { "name": "{{Markup}}" }],
                "evaluator": { "command": ["python3", "-S", "matters.py"], "retries": 0, "workers": 1 }
              },
              "id": "matters", "algorithm": "nsga2", "islands": 1, "population": 100, "evaluations": 200, "seed": 3
            }
            """);
        await silo.Box.OutputAsync("run matters.json");
        var estimates = (await silo.Site.JsonAsync("GET /api/runs/matters/importance"))["estimates"]!.AsArray();
        Assert.Equal(["known", Markup, null], estimates.Select(estimate => (string?)estimate!["objective"]));
        Assert.Equal(["x6", "x2"], estimates[0]!["variables"]!.AsArray().Take(2).Select(variable => (string?)variable!["name"]));
        Assert.Null(estimates[1]!["variables"]);
        Assert.Equal("x8", (string?)estimates[2]!["variables"]![0]!["name"]);

        await using var tab = await Tab.OpenAsync(await silo.Browser, new Uri(silo.Site.Address, "runs/matters"), SharedSilo.Token);
        await tab.ShowsAsync("#importance .declined", $"No estimate for {Markup} (fit 0.");
        Assert.Equal(["known", "failures"], await tab.TextsAsync("#importance th b"));
        Assert.Equal(["x2", "x6", "x8"], (await tab.TextsAsync("#importance td b"))[..3].Order());
        Assert.Empty(await tab.TextsAsync(".planted"));
        Assert.Empty(tab.Complaints);

        await silo.Site.RunAsync("""{ "id": "unlogged", "benchmark": { "name": "zdt1" }, "evaluations": 8 }""");
        await silo.Site.RefusesAsync(HttpStatusCode.NotFound, "costly model", "GET /api/runs/unlogged/importance");
    }
}
