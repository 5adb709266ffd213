using Moea.Engine.Benchmarks;
using Moea.Engine.Core;
using Moea.Engine.Fronts.Indicators;
using Moea.Engine.Islands;
using Moea.Engine.Islands.Migration;
using Moea.Engine.Islands.Runs;
using Moea.Engine.Problems;
using Moea.Engine.Problems.Solutions;

namespace Moea.Engine.Tests.Islands.Runs;

public class LocalRunTests
{
    private static readonly Problem Zdt1 = BenchmarkCatalog.Create(new BenchmarkChoice("zdt1", Variables: 5));

    [Theory]
    [InlineData(1, 4, 20)]
    [InlineData(3, 4, 20)]
    [InlineData(79, 4, 20)]
    [InlineData(1003, 3, 17)]
    public void Any_budget_is_spent_exactly_and_gives_a_result(long budget, int islands, int population)
    {
        var run = Run(new RunOptions { Evaluations = budget, Islands = islands, Population = population });

        Assert.Equal(budget, run.Islands.Sum(island => island.Evaluations));
        Assert.NotEqual(0, run.Result(ResultSet.Archive).Count);
        Assert.NotEqual(0, run.Result(ResultSet.Islands).Count);
    }

    [Fact]
    public void Threads_change_no_byte_and_seeds_do()
    {
        var plan = Plan(new RunOptions { Evaluations = 4000 });

        Assert.Equal(Bytes(new LocalRun(plan).Run(threads: 1)), Bytes(new LocalRun(plan).Run(threads: 4)));
        var other = RunPlan.Create(Zdt1, new() { Algorithms = ["age-moea-ii"], Evaluations = 4000, Seed = 2 });
        Assert.NotEqual(Bytes(new LocalRun(plan).Run()), Bytes(new LocalRun(other).Run()));
    }

    [Fact]
    public void Islands_have_distinct_streams()
    {
        var run = Run(new RunOptions { Evaluations = 64, Islands = 8, Population = 8, Topology = Topology.None });
        Assert.Equal(8, run.Islands.Select(island => island.Report(1).Front.Variables(0)[0]).Distinct().Count());
    }

    [Theory]
    [InlineData(1, Topology.Ring)]
    [InlineData(5, Topology.Full)]
    public void More_migrants_than_a_population_holds_is_no_fault(int islands, Topology topology)
    {
        var run = Run(new RunOptions { Evaluations = 2000, Islands = islands, Population = 8, Migrants = 500, Topology = topology });

        Assert.Equal(2000, run.Evaluations);
        Assert.All(run.Islands, island => Assert.Equal(islands > 1, island.Progress.Immigrants > 0));
        Assert.All(run.Islands, island => Assert.InRange(island.Progress.Immigrants, 0, 8 * run.Epoch));
    }

    [Theory]
    [InlineData(Topology.Ring, "3|0|1|2")]
    [InlineData(Topology.Full, "1,2,3|0,2,3|0,1,3|0,1,2")]
    [InlineData(Topology.Star, "1,2,3|0|0|0")]
    [InlineData(Topology.None, "|||")]
    public void Each_topology_has_its_sources(Topology topology, string sources) =>
        Assert.Equal(sources, Sources(new Routes(Plan(new RunOptions { Topology = topology }), epoch: 1)));

    [Fact]
    public void The_random_topology_is_a_new_ring_each_epoch()
    {
        var plan = Plan(new RunOptions { Topology = Topology.Random });
        var rings = Enumerable.Range(1, 50).Select(epoch => new Routes(plan, epoch)).ToList();

        Assert.Equal(6, rings.Select(Sources).Distinct().Count());
        Assert.All(rings, ring =>
        {
            var island = 0;
            Assert.Equal([0, 1, 2, 3], Enumerable.Range(0, 4).Select(_ => island = ring.SourcesOf(island).Single()).Order());
        });
    }

    [Fact]
    public void Start_points_are_dealt_to_the_islands_and_filled_up()
    {
        double[][] points = [[0.1, 0, 0, 0, 0], [0.5, 0, 0, 0, 0], [0.9, 0, 0, 0, 0]];
        var plan = Plan(new RunOptions { Islands = 2, Population = 8, StartFrom = points });

        var (first, second) = (FirstBatch(0), FirstBatch(1));

        Assert.Equal((8, 8), (first.Count, second.Count));
        Assert.Equal(points, new[] { first.Variables(0).ToArray(), second.Variables(0).ToArray(), first.Variables(1).ToArray() });

        SolutionSet FirstBatch(int index)
        {
            var island = new Island(plan, index);
            island.BeginEpoch(new SolutionSet(Zdt1.Shape));
            return island.Ask();
        }
    }

    [Fact]
    public void Start_points_beyond_one_population_are_not_dropped()
    {
        double[][] points = [.. Enumerable.Range(0, 30).Select(i => new[] { 0.5, 1 - (i / 29.0), 0, 0, 0 })];

        var best = Run(new RunOptions { Islands = 1, Population = 4, MigrationInterval = 2, Evaluations = 30, StartFrom = points })
            .Result(ResultSet.Islands);

        Assert.Equal(points[^1], best.AllVariables.ToArray());
    }

    [Theory]
    [InlineData("age-moea-ii", 1.05)]
    [InlineData("age-moea-mix", 1.6)] // A generation of CMA-ES holds from no samples to eight times the usual number.
    public void A_run_ten_times_as_long_saves_no_more(string algorithm, double slack)
    {
        var options = new RunOptions { Algorithms = [algorithm], Islands = 2, Population = 16, MigrationInterval = 2, Archive = 10 };
        var (brief, lasting) = (Run(options with { Evaluations = 20_000 }), Run(options with { Evaluations = 200_000 }));

        Assert.Equal(FrontHistory.Capacity, lasting.Archive.History.Snapshots.Count);

        // Only the longer run skips merges, and so may hold a preview of the archive beside the archive.
        var preview = StateWriter.Encode(lasting.Archive.Members.Save).Length;
        Assert.InRange(Bytes(lasting).Length, 0, (Bytes(brief).Length * slack) + preview);
        var steps = lasting.Archive.History.Snapshots.Select(snapshot => snapshot.Evaluations).ToList();
        Assert.Equal(64, steps[0]);
        Assert.All(steps.Zip(steps.Skip(1).Append(200_000)), pair => Assert.InRange(pair.Second - pair.First, 0, 200_000 / 5));
    }

    [Fact]
    public void An_early_stop_comes_once_the_front_has_converged_and_not_before()
    {
        var run = Run(new RunOptions { Population = 16, Evaluations = 100_000_000, StopAfterStall = 5000 });

        Assert.InRange(run.Evaluations, 5000, 1_000_000);
        Assert.InRange(Hypervolume.Normalized(run.Archive.Members.AllObjectives, Zdt1.Front!).Value, 0.715, 0.725);
    }

    [Theory]
    [InlineData("islands", 0, 100, 100)]
    [InlineData("population", 4, 3, 100)]
    [InlineData("population", 4, int.MaxValue, 100)]
    [InlineData("evaluations", 4, 100, -1)]
    [InlineData("islands", 4096, 10_000, 100)]
    public void Impossible_sizes_are_refused_by_name(string key, int islands, int population, long evaluations) => Assert.Equal(
        key,
        Assert.Throws<InvalidInputException>(() =>
            Plan(new RunOptions { Islands = islands, Population = population, Evaluations = evaluations })).Key);

    private static RunPlan Plan(RunOptions options) => RunPlan.Create(Zdt1, options with { Algorithms = ["age-moea-ii"], Seed = 1 });

    private static LocalRun Run(RunOptions options) => new LocalRun(Plan(options)).Run(threads: 1);

    private static string Sources(Routes routes) =>
        string.Join('|', Enumerable.Range(0, 4).Select(island => string.Join(',', routes.SourcesOf(island))));

    private static byte[] Bytes(LocalRun run) =>
        [.. StateWriter.Encode(run.Archive.Save), .. run.Islands.SelectMany(island => StateWriter.Encode(island.Save))];
}
