using System.CommandLine;
using Moea.Engine.Algorithms;
using static Moea.Benchmarks.Measure;

namespace Moea.Benchmarks;

/// <summary>Counts the bytes that each algorithm allocates in the second half of a run, when its buffers have grown.</summary>
internal static class MemoryCommand
{
    public static Command Create()
    {
        var command = new Command("memory", "Bytes allocated in a steady-state generation, for every algorithm.");
        command.SetAction(_ =>
        {
            Workload[] workloads = [Workload.ManyVariables, Workload.Small, Workload.ManyObjectives];
            Header(["Bytes a generation", .. workloads.Select(work => work.ToString())]);
            foreach (var name in AlgorithmCatalog.All.Select(definition => definition.Name))
            {
                Row([name, .. workloads.Select(work => $"{BytesPerGeneration(work with { Algorithm = name }):N1}")]);
            }
        });
        return command;
    }

    private static double BytesPerGeneration(Workload work)
    {
        var (island, step) = work.Start(1);
        while (island.Evaluations < work.Evaluations / 2)
        {
            step();
        }

        var generations = (work.Evaluations - island.Evaluations) / (double)work.Population;
        var before = GC.GetAllocatedBytesForCurrentThread();
        while (island.IsInEpoch)
        {
            step();
        }

        return (GC.GetAllocatedBytesForCurrentThread() - before) / generations;
    }
}
