using Moea.Engine;
using Moea.Engine.Indicators;
using Moea.Engine.Problems;
using Moea.Engine.Runs;
using Moea.Engine.State;
using Moea.Engine.Tables;
using Moea.Storage.Format;
using Moea.Storage.Runs;

namespace Moea.Silo.Hosting;

/// <summary>
/// A tiny run that is thrown away. Orleans starts on one core, and meanwhile this has another compile the code that the real
/// run is about to need, which is most of the time that a short run takes.
/// </summary>
internal static class Rehearsal
{
    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(Run) { IsBackground = true, Name = "moea rehearsal" }.Start();
        }
    }

    private static void Run()
    {
        var problem = BenchmarkCatalog.Create(new BenchmarkChoice("dtlz2"));
        var options = new RunOptions { Islands = 2, Population = 8, MigrationInterval = 2, Evaluations = 64, Archive = 4, Seed = 1 };
        var plan = RunPlan.Create(problem, options);
        RunRecordFormat.Open(RunRecord.New("rehearsal", plan, new RunOrigin(), "", default).Seal());
        var run = new LocalRun(plan).Run(threads: 1);
        StateWriter.Encode(run.Islands[0].Save);

        var archive = new RunArchive(plan);
        archive.Load(Checkpoints.Open(new Checkpoints(1, [new Snapshot(1, StateWriter.Encode(run.Archive.Save))]).Seal()).At(1)!);
        FrontScale.OfArchive(problem, archive, HypervolumeEffort.Quick);
        ResultFile.Write(Stream.Null, ResultFormat.Csv, plan, archive.Members);
    }
}
