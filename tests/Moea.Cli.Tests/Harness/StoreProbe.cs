using Moea.Engine;
using Moea.Engine.Formats.RunFiles;
using Moea.Engine.Formats.Tables;
using Moea.Engine.Islands.Runs;
using Moea.Storage.Databases;
using Moea.Storage.Runs;

namespace Moea.Cli.Tests.Harness;

/// <summary>Looks into a store or cluster from the test's own process, which is far quicker than a command.</summary>
internal sealed class StoreProbe(Database database) : IAsyncDisposable
{
    public StoreProbe(Sandbox sandbox)
        : this(new SqliteDatabase(sandbox.PathOf(".moea")))
    {
    }

    public RunStore Store { get; } = new(database);

    /// <summary>The CSV of the same run file under the in-process archipelago.</summary>
    public static string Unbroken(string runFile, ResultSet set = ResultSet.Archive) => RunUnbroken(runFile)(set);

    /// <summary>The same, for more than one set of one run.</summary>
    public static Func<ResultSet, string> RunUnbroken(string runFile)
    {
        var plan = RunFile.Read(runFile).ToPlan();
        var run = new LocalRun(plan).Run();
        return set =>
        {
            using var csv = new MemoryStream();
            ResultFile.Write(csv, ResultFormat.Csv, plan, run.Result(set));
            return System.Text.Encoding.UTF8.GetString(csv.ToArray());
        };
    }

    /// <summary>
    /// The run's record, once it meets <paramref name="condition"/>. A run that fails or completes first fails the test.
    /// </summary>
    public async Task<RunRecord> UntilAsync(string id, Func<RunRecord, bool> condition, string what)
    {
        RunRecord? run = null;
        await Wait.UntilAsync(
            async () => (run = await Store.FindAsync(id)) is not null
                && (condition(run) || run.Phase is RunPhase.Completed or RunPhase.Failed),
            what,
            () => $"It is {run?.Phase} in epoch {run?.Epoch} on {string.Join(", ", run?.Islands.Select(each => each.Silo) ?? [])}.\n"
                + string.Join('\n', run?.Notes ?? []));
        Assert.True(condition(run!), $"The run was {run!.Phase} before {what}. {run.Error}");
        return run;
    }

    public ValueTask DisposeAsync() => database.DisposeAsync();
}
