using Moea.Engine.Algorithms;
using Moea.Engine.Core;
using Moea.Engine.Islands.Runs;
using Moea.Engine.Problems.Solutions;

namespace Moea.Engine.Tests.Islands.Runs;

public class PaidPointsTests
{
    public static TheoryData<string> Algorithms => ["auto", "portfolio", .. AlgorithmCatalog.All.Select(algorithm => algorithm.Name)];

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void The_result_is_never_dominated_by_the_history_and_a_large_archive_holds_its_whole_front(string algorithm)
    {
        var cases = new[] { (1, 7, ResultOrder.Fixed), (2, 5000, ResultOrder.Fixed), (3, 5000, ResultOrder.Arrival) };
        foreach (var (seed, archive, order) in cases)
        {
            var model = new SlowModel();
            var options = new RunOptions
            {
                Algorithms = [algorithm],
                Evaluations = 96,
                Population = 8,
                MigrationInterval = 1,
                Archive = archive,
                Order = order,
                Seed = seed,
            };

            var run = new LocalRun(RunPlan.Create(model.Problem(), options)).Run();

            var members = run.Archive.Members;
            var rows = Enumerable.Range(0, members.Count).Select(row => (members.Objectives(row)[0], members.Objectives(row)[1]));
            Assert.Equal(Math.Min(archive, model.NonDominated.Count), members.Count);
            Assert.Empty(rows.Except(model.NonDominated));
            Assert.Equal(StateWriter.Encode(members.Save), StateWriter.Encode(run.Result(ResultSet.Archive).Save));
        }
    }

    [Fact]
    public void The_front_does_not_depend_on_the_order_or_the_groups_in_which_points_come()
    {
        var random = new RandomStream(5);
        var shape = new SolutionShape(1, 3, 0);
        for (var trial = 0; trial < 50; trial++)
        {
            // Few distinct values make ties, and some trials have no feasible point.
            var points = new SolutionSet(shape);
            points.Resize(60);
            for (var row = 0; row < points.Count; row++)
            {
                points.Variables(row)[0] = row;
                new double[] { random.Next(6), random.Next(6), random.Next(6) }.CopyTo(points.Objectives(row));
                points.Violations[row] = random.Next(3) + (trial % 5 == 0 ? 1 : 0);
            }

            int[] rows = [.. Enumerable.Range(0, points.Count)];
            random.Shuffle<int>(rows);
            var (atOnce, inGroups) = (new EvaluatedFront(shape, 4), new EvaluatedFront(shape, 4));
            atOnce.Add([(0, points)]);
            rows.Chunk(1 + random.Next(9)).ToList().ForEach(group => inGroups.Add([(0, points.Select(group))]));

            Assert.Equal(atOnce.Chosen.AllVariables.ToArray(), inGroups.Chosen.AllVariables.ToArray());
            Assert.Equal(inGroups.Chosen.Count, inGroups.ChosenCount);
        }
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void A_finite_space_is_evaluated_once_and_the_run_says_why_it_ended(string algorithm)
    {
        var calls = 0;
        Problem problem = Problem.Define().Integer("n", 0, 3, count: 2).Choice("alloy", ["steel", "brass", "zinc"])
            .Minimize("a").Minimize("b")
            .EvaluateWith(x => [x[0] + x[1] + (0 * Interlocked.Increment(ref calls)), (1 / (x[0] + 1)) + (2 / (x[1] + 1)) + x[2]])
            .Slow();
        int? islands = algorithm == "auto" ? null : 1;
        var options = new RunOptions { Algorithms = [algorithm], Evaluations = 300, Seed = 1, Islands = islands };

        var run = new LocalRun(RunPlan.Create(problem, options)).Run();

        Assert.Equal((48, 48, 7, TerminationReason.SpaceUsedUp), (calls, run.Evaluations, run.Archive.Count, run.TerminationReason));
    }

    [Fact]
    public void The_librarys_result_says_what_was_skipped_and_why_the_run_ended()
    {
        Problem problem = Problem.Define().Integer("n", 1, 3).Minimize("a", x => x[0]).Slow();

        var result = Archipelago.Run(problem, new() { Reuse = [[1, 1], [2, 2], [3, 3], [4, 0]], Seed = 1 });

        Assert.Equal((0, 1), (result.Evaluations, Assert.Single(result.Solutions)["a"]));
        Assert.Collection(
            result.Notes,
            note => Assert.Equal("Designs reused: 3.", note),
            note => Assert.Contains("1 of the 4 rows", note),
            note => Assert.Contains("every possible design", note));
    }

    [Fact]
    public void A_cancelled_run_returns_what_it_has_paid_for()
    {
        using var cancellation = new CancellationTokenSource();
        var model = new SlowModel { OnCall = count => (count == 37 ? cancellation : null)?.Cancel() };
        var options = new RunOptions { Algorithms = ["age-moea-ii"], Evaluations = 5000, Seed = 1 };

        var result = Archipelago.Run(model.Problem(workers: 1), options, cancellation: cancellation.Token);

        Assert.Equal((37, 37), (model.Calls.Count, result.Evaluations));
        Assert.Equal(model.NonDominated, SlowModel.Rows(result));
    }

    [Fact]
    public void A_run_that_stalls_has_paid_for_nothing_beyond_its_result()
    {
        var model = new SlowModel();
        var options =
            new RunOptions { Algorithms = ["nsga2"], Islands = 1, Population = 8, InFlight = 24, StopAfterStall = 8, Seed = 1 };

        var run = new LocalRun(RunPlan.Create(model.Problem(), options)).Run();

        Assert.Equal((TerminationReason.Stall, model.Calls.Count), (run.TerminationReason, run.Evaluations));
        Assert.All(run.Islands, island => Assert.Equal(0, island.Window.Count));
    }

    [Fact]
    public void Every_start_point_of_a_cheap_run_reaches_the_archive()
    {
        Problem problem = Problem.Define().Real("x", 0, 1).Minimize("a", x => x[0]).Minimize("b", x => 1 - x[0]);
        double[][] points = [.. Enumerable.Range(0, 60).Select(row => new[] { row / 64.0 })];

        var result = Archipelago.Run(
            problem, new() { Algorithms = ["nsga2"], Islands = 1, Population = 8, Evaluations = 60, StartFrom = points, Seed = 1 });

        Assert.Equal(points.Select(point => point[0]), result.Solutions.Select(row => row["x"]));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("age-moea-ii")]
    public void Reused_rows_cost_nothing_and_reach_the_result(string algorithm)
    {
        var (first, second) = (new SlowModel(), new SlowModel());
        var options = new RunOptions { Algorithms = [algorithm], Evaluations = 48, Archive = 500, Seed = 1 };
        Archipelago.Run(first.Problem(), options);
        double[][] known = [.. first.Calls.Append([0.95, 0.9]).Select(x => (double[])[.. x, .. SlowModel.Values(x)])];

        var result = Archipelago.Run(second.Problem(), options with { Reuse = known, StartFrom = [.. first.Calls, [0.95, 0.9]] });

        Assert.Equal((48, 48), (second.Calls.Count, result.Evaluations));
        Assert.Empty(second.Calls.Select(x => (x[0], x[1])).Intersect(known.Select(x => (x[0], x[1]))));
        first.Calls.ToList().ForEach(second.Calls.Enqueue);
        Assert.Equal(second.NonDominated, SlowModel.Rows(result));
    }
}
