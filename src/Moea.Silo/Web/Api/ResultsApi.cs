using System.ComponentModel;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Moea.Engine;
using Moea.Engine.Core;
using Moea.Engine.Formats.Tables;
using Moea.Silo.Reports;
using Moea.Silo.Views;
using Moea.Storage.Runs;

namespace Moea.Silo.Web.Api;

/// <summary>The routes under /api/runs that read a run's results. Files are those of <c>moea export</c>, to the byte.</summary>
internal sealed class ResultsApi(RunStore store, ViewCache views)
{
    private const string Json = "application/json";
    private const string Csv = "text/csv";

    private static readonly Dictionary<string, (ResultFormat Format, string MediaType)> Formats = new()
    {
        ["json"] = (ResultFormat.Json, Json),
        ["csv"] = (ResultFormat.Csv, Csv),
        ["txt"] = (ResultFormat.Text, "text/plain"),
    };

    public void Map(RouteGroupBuilder api)
    {
        api.MapGet("{id}/front", FrontAsync).Named("getFront", "The result so far.")
            .Produces<JsonObject>(StatusCodes.Status200OK, Json, Csv, "text/plain");
        api.MapGet("{id}/history", HistoryAsync).Named("getHistory", "Hypervolume, diversity and curvature against evaluations.");
        api.MapGet("{id}/evaluations", EvaluationsAsync).Named("getEvaluations", "Every evaluation of a costly model.")
            .Produces<JsonObject[]>(StatusCodes.Status200OK, Json, Csv);
        api.MapGet("{id}/importance", ImportanceAsync).Named("getImportance", "Which variables matter, from a costly run's log.");
        api.MapGet("{id}/pick", PickAsync).Named("pickSolution", "One solution: the best weighted compromise, or the knee.");
        api.MapGet("{id}/report", ReportAsync).Named("getReport", "The run's page as one HTML file that opens offline.")
            .Produces<string>(StatusCodes.Status200OK, "text/html");
    }

    private static string OneOf(string name, string given, params string[] words) =>
        words.FirstOrDefault(word => word.Equals(given, StringComparison.OrdinalIgnoreCase))
        ?? throw new InvalidInputException($"'{name}' is {Quoting.Quote(given)}. Give one of {string.Join(", ", words)}.");

    private static string Extension(HttpRequest request, string? format, params string[] offered)
    {
        var acceptsCsv = request.Headers.Accept.ToString().StartsWith(Csv, StringComparison.Ordinal);
        return OneOf(nameof(format), format ?? (acceptsCsv ? "csv" : "json"), offered);
    }

    private static RunRecord WithLog(RunRecord run) => run.IsCostly ? run : throw new BadHttpRequestException(
        $"Run '{run.Id}' has no such list: only the evaluations of a costly model are kept.", StatusCodes.Status404NotFound);

    private static IResult Download(string name, string extension, Action<Stream, ResultFormat> write)
    {
        var (format, mediaType) = Formats[extension];
        var file = new MemoryStream();
        write(file, format);
        file.Position = 0;
        return Results.File(file, $"{mediaType}; charset=utf-8", $"{name}.{extension}");
    }

    private async Task<IResult> FrontAsync(
        HttpRequest request,
        string id,
        [Description("json (the default), csv or txt.")] string? format,
        [Description("archive (the default) or islands.")] string? set)
    {
        var extension = Extension(request, format, "json", "csv", "txt");
        var chosen = OneOf(nameof(set), set ?? "archive", "archive", "islands") == "archive" ? ResultSet.Archive : ResultSet.Islands;
        var run = await store.ReadAsync(id, withIslands: chosen == ResultSet.Islands);
        return Download(id, extension, (file, kind) => ResultFile.Write(file, kind, run.Plan, run.Result(chosen)));
    }

    private async Task<IResult> EvaluationsAsync(
        HttpRequest request, string id, [Description("json (the default) or csv.")] string? format)
    {
        var extension = Extension(request, format, "json", "csv");
        var run = WithLog(await store.GetAsync(id));
        var (plan, records) = (await store.ReadPlanAsync(run), await store.LogOf(run).ReadAllAsync());
        return Download($"{id}-evaluations", extension, (file, kind) => HistoryFile.Write(file, kind, plan.Problem, records));
    }

    private async Task<RunHistory> HistoryAsync(string id) =>
        (await views.ReadAsync(id, (all, run) => all.RunAsync(run))).View.History;

    private Task<RunImportance> ImportanceAsync(string id) => views.ReadAsync(id, (all, run) => all.ImportanceAsync(WithLog(run)));

    private async Task<JsonObject> PickAsync(
        HttpRequest request,
        string id,
        [Description("One for each objective, as in 2,1,1.")] string? weights,
        [Description("A limit that the solution must meet, such as mass <= 12. It may be repeated.")] string[]? where)
    {
        // A misspelt limit would give a design that breaks it.
        string[] known = [nameof(weights), nameof(where)];
        foreach (var key in request.Query.Keys.Except(known, StringComparer.OrdinalIgnoreCase))
        {
            if (Spelling.Suggest(key, known) is [_, ..] suggestion)
            {
                throw new InvalidInputException($"There is no parameter {Quoting.Quote(key)}.{suggestion}");
            }
        }

        var run = await store.ReadAsync(id);
        var row = run.Pick(weights is null ? null : SolutionPicker.ParseWeights(weights, "'weights'"), where ?? []);
        return ResultFile.Row(run.Plan.Problem, run.Archive.Members, row);
    }

    private async Task<IResult> ReportAsync(string id) =>
        ViewRoutes.Download(id, await views.ReadAsync(id, Report.OfAsync));
}
