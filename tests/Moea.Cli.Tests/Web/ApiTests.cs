using System.Net;
using System.Text.Json.Nodes;
using Moea.Silo.Web;

namespace Moea.Cli.Tests.Web;

[Collection(nameof(SharedSilo))]
public sealed class ApiTests(SharedSilo silo)
{
    private Site Site => silo.Site;

    private static string Zdt1(string id, long evaluations = 4000) =>
        $$"""
        { "id": "{{id}}", "benchmark": { "name": "zdt1", "variables": 4 }, "evaluations": {{evaluations}},
          "algorithm": "age-moea-mix", "population": 20, "seed": 3 }
        """;

    [Fact]
    public async Task A_submitted_run_gives_the_bytes_of_an_unbroken_one_and_can_be_extended_and_deleted()
    {
        using var created = await Site.SendAsync("POST /api/runs", Zdt1("cycle"));
        Assert.Equal((HttpStatusCode.Created, "/api/runs/cycle"), (created.StatusCode, created.Headers.Location?.OriginalString));
        var status = await Site.CompletedAsync("cycle");
        Assert.True(JsonNode.DeepEquals(await silo.Box.JsonAsync("status cycle"), status), status.ToJsonString());
        Assert.Contains((await Site.JsonAsync("GET /api/runs")).AsArray(), run => JsonNode.DeepEquals(run, status));

        var file = silo.Box.PathOf(silo.Box.Write("cycle.json", Zdt1("cycle")));
        Assert.Equal(StoreProbe.Unbroken(file), await Site.TextAsync("GET /api/runs/cycle/front?format=csv"));
        Assert.Equal(
            StoreProbe.Unbroken(file, Engine.ResultSet.Islands),
            await Site.TextAsync("GET /api/runs/cycle/front?set=islands", null, ("Accept", "text/csv")));
        Assert.Equal((int)status["archiveSize"]!, (await Site.JsonAsync("GET /api/runs/cycle/front"))["solutions"]!.AsArray().Count);

        await Site.TextAsync("POST /api/runs/cycle/resume", """{ "evaluations": 6000 }""");
        await Site.CompletedAsync("cycle");
        Assert.Equal(6000, (long)(await Site.JsonAsync("GET /api/runs/cycle/history"))["points"]!.AsArray()[^1]!["evaluations"]!);
        Assert.Matches("""moea_run_evaluations_total\{.*run="cycle"\} 6000\b""", await Site.TextAsync("GET /metrics"));

        await Site.TextAsync("DELETE /api/runs/cycle");
        await Site.RefusesAsync(HttpStatusCode.NotFound, "no run 'cycle'", "GET /api/runs/cycle/history");
        Assert.DoesNotContain("\"cycle\"", await Site.TextAsync("GET /metrics"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_running_run_is_paused_resumed_and_deleted()
    {
        await Site.TextAsync("POST /api/runs", Zdt1("endless", 1_000_000_000_000));
        Assert.Equal("paused", (string)(await Site.JsonAsync("POST /api/runs/endless/pause"))["state"]!);
        Assert.Matches("""moea_runs\{.*state="paused"\} 1\b""", await Site.TextAsync("GET /metrics"));
        Assert.Equal("running", (string)(await Site.JsonAsync("POST /api/runs/endless/resume"))["state"]!);
        await Site.TextAsync("DELETE /api/runs/endless");
        await Site.RefusesAsync(HttpStatusCode.NotFound, "no run", "GET /api/runs/endless");
    }

    [Fact]
    public async Task Bad_requests_get_problem_details_with_a_fitting_status()
    {
        const string Command = """
            { "problem": { "variables": [{ "name": "x", "min": 0, "max": 1 }], "objectives": [{ "name": "f" }],
                "evaluator": { "command": ["cat"] } } }
            """;
        await Site.RunAsync(Zdt1("taken", 100));
        (HttpStatusCode Status, string Word, string Line, string? Body)[] cases =
        [
            (HttpStatusCode.Conflict, "already", "POST /api/runs", Zdt1("taken")),
            (HttpStatusCode.Forbidden, "--allow-code", "POST /api/runs", Command),
            (HttpStatusCode.BadRequest, "cannot be a run's id", "POST /api/runs", Zdt1("../up")),
            (HttpStatusCode.BadRequest, "line 2", "POST /api/runs", "{\n\"evaluatons\": 5 }"),
            (HttpStatusCode.BadRequest, "the request", "POST /api/runs", ""),
            (HttpStatusCode.BadRequest, "cannot name a file", "POST /api/runs",
                """{ "benchmark": { "name": "zdt1" }, "startFrom": "cycle.json" }"""),
            (HttpStatusCode.BadRequest, "can only grow", "POST /api/runs/taken/resume", """{ "evaluations": 5 }"""),
            (HttpStatusCode.BadRequest, "maxTime", "POST /api/runs/taken/resume", """{ "maxTim": "1h" }"""),
            (HttpStatusCode.BadRequest, "body", "POST /api/runs/taken/resume?evaluations=500", null),
            (HttpStatusCode.BadRequest, "csv", "GET /api/runs/taken/front?format=xls", null),
            (HttpStatusCode.BadRequest, "number of weights", "GET /api/runs/taken/pick?weights=1", null),
            (HttpStatusCode.BadRequest, "Did you mean 'weights'?", "GET /api/runs/taken/pick?weight=1,2", null),
            (HttpStatusCode.NotFound, "costly model", "GET /api/runs/taken/evaluations", null),
            (HttpStatusCode.NotFound, "no run", "POST /api/runs/no'such%20id/pause", null),
            (HttpStatusCode.NotFound, "openapi", "GET /api/walks", null),
            (HttpStatusCode.MethodNotAllowed, "openapi", "GET /api/runs/taken/pause", null),
        ];
        foreach (var (status, word, line, body) in cases)
        {
            await Site.RefusesAsync(status, word, line, body);
        }

        var large = Zdt1("large").PadRight(WebHosting.MaxRequestBytes + 1);
        await Site.RefusesAsync(HttpStatusCode.RequestEntityTooLarge, "4194304", "POST /api/runs", large, ("Expect", "100-continue"));
    }

    [Fact]
    public async Task The_OpenAPI_document_and_the_manual_describe_every_route()
    {
        var document = await Site.JsonAsync("GET /openapi/v1.json");
        var routes = document["paths"]!.AsObject()
            .SelectMany(path => path.Value!.AsObject().Select(operation => $"`{operation.Key.ToUpperInvariant()} {path.Key}`"))
            .ToList();
        Assert.Equal(14, routes.Count);
        var manual = await File.ReadAllTextAsync(Path.Combine(Sandbox.Repository, "docs", "http-api.md"));
        Assert.All(routes, route => Assert.Contains(route, manual, StringComparison.Ordinal));
        Assert.Equal(
            (await Site.RunAsync(Zdt1("described", 100))).AsObject().Select(member => member.Key),
            document["components"]!["schemas"]!["RunStatus"]!["properties"]!.AsObject().Select(member => member.Key));
    }

    [Fact]
    public async Task A_page_that_has_the_latest_view_is_not_sent_it_again()
    {
        await Site.RunAsync(Zdt1("cached", 100));
        using var first = await Site.SendAsync("GET /views/cached");
        var known = ("If-None-Match", first.Headers.ETag!.Tag);
        Assert.Equal(HttpStatusCode.NotModified, (await Site.SendAsync("GET /views/cached", null, known)).StatusCode);
        await Site.TextAsync("POST /api/runs/cached/resume", """{ "evaluations": 200 }""");
        Assert.Equal(HttpStatusCode.OK, (await Site.SendAsync("GET /views/cached", null, known)).StatusCode);
    }
}
