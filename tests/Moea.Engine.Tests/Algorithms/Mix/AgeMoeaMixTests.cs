using Moea.Engine.Algorithms.Mix;
using Moea.Engine.Benchmarks;
using Moea.Engine.Core;
using Moea.Engine.Formats.RunFiles;
using Moea.Engine.Fronts.Indicators;
using Moea.Engine.Islands.Runs;
using Moea.Engine.Problems;
using Moea.Engine.Problems.Solutions;
using Moea.Engine.Tests.Algorithms.Contract;

namespace Moea.Engine.Tests.Algorithms.Mix;

public sealed class AgeMoeaMixTests
{
    private static readonly Dictionary<string, double> OnlyCovariance = new() { ["covarianceShare"] = 1 };

    /// <summary>An ellipsoid of condition a million, whose axes lie along no variable.</summary>
    private static Problem Ellipsoid => Toys.Define(Reals(6), 1, x =>
        [x.Select((value, j) => Math.Pow(10, 1.2 * j) * Math.Pow(value - 0.3 - ((x.Sum() - 1.8) / 3), 2)).Sum()]);

    [Theory]
    [InlineData("dtlz2", 2)]
    [InlineData("dtlz1", 1)]
    public void The_curvature_holds_still_on_a_converged_front(string name, double curvature)
    {
        var trial = new Trial(AgeMoeaMix.Name, BenchmarkCatalog.Create(new(name, 3, 4)), size: 60, budget: 18_000).Start();

        for (trial.Advance(12_000); !trial.IsDone; trial.Advance(60))
        {
            Assert.InRange(trial.Algorithm.Curvature.Value.Exponent / curvature, 0.94, 1.07);
        }
    }

    [Fact]
    public void Directions_whose_points_are_dominated_for_long_are_not_lost()
    {
        int Inner(string name) => new Trial(name, BenchmarkCatalog.Create(new("lgz1")), size: 40, budget: 40_000).Run()
            .Front.Points().Count(f => f[0] is > 0.1 and < 0.8 && f[1] < 1.1 - Math.Sqrt(f[0]));

        Assert.Equal(0, Inner("age-moea-ii"));
        Assert.InRange(Inner(AgeMoeaMix.Name), 10, 80);
    }

    [Fact]
    public void The_elite_adds_volume_on_a_front_in_pieces()
    {
        var problem = BenchmarkCatalog.Create(new("re34"));
        double Volume(int size) => Enumerable.Range(1, 4).Average(seed =>
        {
            AlgorithmChoice mix = new(AgeMoeaMix.Name, new Dictionary<string, double> { ["eliteSize"] = size });
            var plan = RunPlan.Create(problem, new() { Algorithms = [mix], Evaluations = 40_000, Seed = seed });
            return Hypervolume.Compute(new LocalRun(plan).Run().Archive.Members.AllObjectives, [1700, 11.2, 0.29]).Value;
        });

        Assert.InRange(Volume(100) / Volume(0), 1.002, 1.2);
    }

    [Fact]
    public void A_run_that_was_stored_without_the_younger_parameters_has_them_turned_off()
    {
        const string Json = """{ "benchmark": { "name": "dtlz2", "objectives": 5 }, "algorithm": "age-moea-mix", "rules": 2 }""";
        static double[] Values(RunPlan plan) =>
            [plan.AlgorithmOf(0).Parameters["eliteSize"], plan.AlgorithmOf(0).Parameters["survivalCredit"]];

        var fresh = RunFile.Parse(Json, "run.json", "").ToPlan();

        Assert.Equal([0, 0], Values(RunFile.ReadPlan(Json, "")));
        Assert.Equal([100, 0.1], Values(RunFile.ReadPlan(RunFile.Write(fresh), "")));
    }

    [Fact]
    public void The_covariance_is_learned_and_a_diagonal_one_is_no_substitute()
    {
        double Best(int limit) => new Trial(
            AgeMoeaMix.Name, Ellipsoid, size: 9, budget: 4_000, parameters: new(OnlyCovariance) { ["fullCovarianceLimit"] = limit })
            .Run().Front.AllObjectives[0];

        Assert.InRange(Best(6), 0, 1e-14);
        Assert.InRange(Best(5), 1e-8, 1e8);
    }

    [Fact]
    public void Thousands_of_variables_are_learned_in_linear_space()
    {
        var problem = Toys.Define(Reals(2_000), 1, x => [x.Sum(value => (value - 0.3) * (value - 0.3))]);
        var trial = new Trial(AgeMoeaMix.Name, problem, size: 26, budget: 8_000, parameters: OnlyCovariance).Start();
        var first = trial.Front.AllObjectives[0];

        Assert.InRange(trial.Finish().Front.AllObjectives[0], 0, first / 2);
        Assert.InRange(trial.Save().Length, 1, 8 * 2_000 * 100);
    }

    [Fact]
    public void It_learns_and_resumes_exactly_while_points_are_in_flight_overtaken_altered_and_foreign()
    {
        var problem = Ellipsoid;
        Trial[] trials = [.. Enumerable.Range(0, 2).Select(_ => new Trial(AgeMoeaMix.Name, problem, size: 12).Start())];
        List<double[]> pending = [.. trials.Select(trial => trial.Sample(5)).ToArray()[0].Designs()];
        var (random, batch) = (new RandomStream(2), new SolutionSet(problem.Shape));
        for (var round = 0; round < 12_000; round++)
        {
            trials[1] = round % 97 == 0 ? trials[1].Resume() : trials[1];
            while (pending.Count < 24)
            {
                var limit = 1 + random.Next(4);
                var asked = Array.ConvertAll(trials, trial =>
                {
                    trial.Algorithm.Pending = pending;
                    trial.Algorithm.Ask(batch, limit);
                    return batch.Designs();
                });
                Assert.Equal(asked[0], asked[1]);
                pending.AddRange(asked[0]);
                pending[^1][0] = random.Next(20) == 0 ? random.NextDouble() : pending[^1][0];
            }

            batch.Resize(1 + random.Next(3));
            for (var row = 0; row < batch.Count; row++)
            {
                var next = random.Next(pending.Count);
                pending[next].CopyTo(batch.Variables(row));
                pending.RemoveAt(next);
            }

            Array.ForEach(trials, trial => trial.Algorithm.Tell(trial.Evaluate(batch)));
        }

        Assert.Equal(trials[0].Save(), trials[1].Save());
        Assert.InRange(trials[0].Front.AllObjectives[0], 0, 1e-10);
    }

    private static Variable[] Reals(int count) => [.. Enumerable.Range(1, count).Select(j => Variable.Real($"x{j}", 0, 1))];
}
