using System.IO.Compression;
using Moea.Storage.Runs;

namespace Moea.Cli.Tests;

/// <summary>What users stored with any release opens whole in this one. See Fixtures/README.md.</summary>
public sealed class StoredFormatTests : IDisposable
{
    private readonly Sandbox _box = new();

    public StoredFormatTests() =>
        ZipFile.ExtractToDirectory(Path.Combine(AppContext.BaseDirectory, "Fixtures", "format-1.zip"), _box.Folder);

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("export algorithms", "algorithms.csv")]
    [InlineData("export algorithms --set islands", "algorithms-islands.csv")]
    [InlineData("export formulas", "formulas.csv")]
    [InlineData("export command", "command.csv")]
    [InlineData("export command --history", "command-history.csv")]
    [InlineData("export study", "study.csv")]
    public async Task Format_1_exports_what_it_did_when_it_was_stored(string commandLine, string expected) =>
        Assert.Equal(_box.Read(expected), await _box.OutputAsync(commandLine));

    [Theory]
    [InlineData("algorithms", "Paused")]
    [InlineData("formulas", "Completed")]
    public async Task Format_1_resumes(string id, string stored)
    {
        await using var probe = new StoreProbe(_box);
        var before = await probe.Store.GetAsync(id);
        Assert.Equal(stored, before.Phase.ToString());
        var budget = before.Budget + (before.Phase == RunPhase.Completed ? 500 : 0);

        var status = await _box.JsonAsync($"resume {id} --evaluations {budget}");

        Assert.Equal(("completed", budget, true), ((string?)status["state"], (long)status["evaluations"]!, (bool)status["feasible"]!));
        Assert.True((await probe.Store.GetAsync(id)).Epoch > before.Epoch);
    }

    [FactWith(Needs.Python)]
    public Task Format_1_resumes_a_command() => Format_1_resumes("command", "Interrupted");

    [Theory]
    [InlineData("island", "substr(payload, 1, length(payload) - 1)", "damaged")]
    [InlineData("archive", "NULL", "damaged")]
    [InlineData("run", "x'00'", "damaged")]
    [InlineData("island", "CAST(x'4D4F45410900' || substr(payload, 7) AS BLOB)", "newer moea")]
    [InlineData("run", "CAST(x'4D4F45410900' || substr(payload, 7) AS BLOB)", "newer moea")]
    public async Task A_damaged_or_newer_run_is_refused_untouched_and_harms_no_other(string state, string payload, string cause)
    {
        await using var probe = new StoreProbe(_box);
        var database = probe.Store.Database;
        await database.ExecuteAsync(
            $"UPDATE moea_state SET payload = {payload} WHERE state_name = '{state}' AND grain_key LIKE 'run:algorithms%'");
        var before = await RowsAsync();

        (await _box.RunAsync("resume algorithms")).AssertError(1, cause, "left as it is");

        Assert.Equal(before, await RowsAsync());
        Assert.Contains("formulas", await _box.OutputAsync("list"));
        Assert.Equal(_box.Read("formulas.csv"), await _box.OutputAsync("export formulas"));
        await _box.OutputAsync("delete algorithms");
        Assert.Null(await probe.Store.FindAsync("algorithms"));

        Task<List<string>> RowsAsync() =>
            database.QueryAsync("SELECT grain_key || version || hex(payload) FROM moea_state", row => row.GetString(0));
    }

    [Fact]
    public async Task A_store_with_a_newer_schema_is_refused()
    {
        await using (var probe = new StoreProbe(_box))
        {
            await probe.Store.Database.ExecuteAsync("PRAGMA user_version = 99");
        }

        (await _box.RunAsync("list")).AssertError(1, "newer moea", "Upgrade");
    }
}
