using Microsoft.Extensions.DependencyInjection;
using Moea.Engine;
using Moea.Engine.Algorithms.Mix;
using Moea.Engine.Benchmarks;
using Moea.Engine.Core;
using Moea.Engine.Formats.Tables;
using Moea.Engine.Fronts.Indicators;
using Moea.Engine.Islands.Runs;
using Moea.Engine.Problems;
using Moea.Storage.Format;
using Moea.Storage.Runs;
using Orleans.Serialization;

namespace Moea.Silo.Hosting;

/// <summary>
/// Work that is thrown away. Loading and compiling code is most of the time that a short run takes, and it happens on one core. This
/// has another core do some of it ahead of need.
/// </summary>
internal static class JitWarmup
{
    /// <summary>Loads Orleans' assemblies while the command line is being read.</summary>
    public static void LoadOrleans() => Start(Task.CompletedTask, () => new ServiceCollection().AddSerializer());

    /// <summary>Makes a tiny run. It waits for the store, so that on two cores it takes no time from the silo.</summary>
    public static void CompileEngine(Task after) => Start(after, Run);

    private static void Start(Task after, Action work)
    {
        if (Environment.ProcessorCount > 1)
        {
            after.ContinueWith(_ => work(), CancellationToken.None, TaskContinuationOptions.LongRunning, TaskScheduler.Default);
        }
    }

    private static void Run()
    {
        var problem = BenchmarkCatalog.Create(new BenchmarkChoice("dtlz2"));
        var options = new RunOptions
        {
            Algorithms = [new(AgeMoeaMix.Name, new Dictionary<string, double> { [MixParameters.EliteSize.Name] = 8 })],
            Islands = 2,
            Population = 8,
            MigrationInterval = 6,
            Evaluations = 256,
            Archive = 4,
            Seed = 1,
        };
        var plan = RunPlan.Create(problem, options);
        RunRecordFormat.Deserialize(RunRecord.New("warm-up", plan, new RunOrigin(), "", default).Serialize());
        var run = new LocalRun(plan).Run(threads: 1);
        StateWriter.Encode(run.Islands[0].Save);

        var archive = new RunArchive(plan);
        var saved = new Checkpoints(1, [new Snapshot(1, StateWriter.Encode(run.Archive.Save))]).Serialize();
        archive.Load(Checkpoints.Deserialize(saved).At(1)!);
        FrontScale.OfArchive(problem, archive, HypervolumeEffort.Quick);
        Hypervolume.Compute(problem.Front!.Sample(100), [2, 2, 2]);
        ResultFile.Write(Stream.Null, ResultFormat.Csv, plan, archive.Members);
    }
}
