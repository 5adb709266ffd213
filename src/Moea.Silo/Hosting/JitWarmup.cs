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

namespace Moea.Silo.Hosting;

/// <summary>
/// A tiny run that is thrown away. Orleans starts on one core, and meanwhile this has another compile the code that the real
/// run is about to need, which is most of the time that a short run takes.
/// </summary>
internal static class JitWarmup
{
    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(Run) { IsBackground = true, Name = "moea warm-up" }.Start();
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
        ResultFile.Write(Stream.Null, ResultFormat.Csv, plan, archive.Members);
    }
}
