using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Moea.Silo.Views;
using Moea.Storage.Runs;
using Moea.Storage.Studies;

namespace Moea.Silo.Reports;

/// <summary>One HTML file that opens offline: a view, with the same scripts that draw the live pages.</summary>
internal static class Report
{
    /// <summary>The report of the run or comparison of this id.</summary>
    public static async Task<byte[]> ReadAsync(RunStore store, string id)
    {
        var studies = new StudyStore(store);
        if (await studies.FindAsync(id) is { } study)
        {
            return Create(id, new { comparison = await ComparisonView.ReadAsync(studies, study) });
        }

        var run = await store.ReadAsync(id);
        return Of(await new RunViewer(store, run.Plan.Problem).ViewAsync(run));
    }

    public static byte[] Of(RunView run) => Create(run.Status.Id, new { run });

    /// <summary>A module in a data URL has no folder to import from, so './dom.js' becomes a name in the import map.</summary>
    private static string ModuleUrl(string path) =>
        Standalone.DataUrl("text/javascript", Assets.Text(path).Replace(" from './", " from 'scripts/", StringComparison.Ordinal));

    private static byte[] Create<T>(string title, T content)
    {
        var modules = Assets.In("scripts").Select(path => KeyValuePair.Create(path, (JsonNode?)ModuleUrl(path)));
        var importMap = new JsonObject { ["imports"] = new JsonObject(modules) }.ToJsonString();
        var charts = Assets.Text("echarts/echarts.min.js");
        var licences = Assets.In("echarts").Where(path => path.EndsWith(".txt", StringComparison.Ordinal)).Select(Assets.Text);
        const string Start = "import 'scripts/report.js';";
        var body = $"""
            <main><noscript>This report is drawn by JavaScript. Open it in a browser that allows scripts.</noscript></main>
            <footer><details><summary>Made by Moea, with Apache ECharts</summary>
            <pre>{WebUtility.HtmlEncode(string.Join('\n', licences))}</pre></details></footer>
            <script type="application/json" id="content">{Encoding.UTF8.GetString(ViewJson.Encode(content))}</script>
            <script>{charts}</script>
            <script type="importmap">{importMap}</script>
            <script type="module">{Start}</script>
            """;
        var sources = string.Join(' ', new[] { charts, importMap, Start }.Select(Standalone.Hash).Append("data:"));
        return Encoding.UTF8.GetBytes(Standalone.Document(title, body, sources));
    }
}
