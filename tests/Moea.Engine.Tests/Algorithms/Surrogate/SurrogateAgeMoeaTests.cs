using Moea.Engine.Core;
using Moea.Engine.Fronts.Indicators;
using Moea.Engine.Problems;
using Moea.Engine.Problems.Solutions;
using Moea.Engine.Tests.Algorithms.Contract;

namespace Moea.Engine.Tests.Algorithms.Surrogate;

public sealed class SurrogateAgeMoeaTests
{
    /// <summary>It has a constraint, a region that fails, and every plain kind of variable.</summary>
    private static readonly Problem Awkward = Toys.Define(
        [Variable.Real("x", 0, 1), Variable.Real("y", 0, 1), Variable.Integer("n", 0, 9), Variable.Choice("c", ["a", "b", "c"])],
        2,
        x => x[1] > 0.8 ? [double.NaN, 0, 0] : [x[0] + (x[2] / 9), 1 - x[0] + x[3] + x[1], 0.2 - x[1]],
        constraints: 1);

    [Fact]
    public void Forty_evaluations_find_the_front()
    {
        var front = new SurrogateTrial(Toys.Define(2, Toys.Line)).Run(40).Front;

        // The whole line has 0.71.
        Assert.InRange(Hypervolume.Compute(front.AllObjectives, [1.1, 1.1]).Value, 0.67, 0.71);
    }

    [Fact]
    public void Points_in_flight_are_spread_over_the_front()
    {
        var trial = new SurrogateTrial(Toys.Define(2, Toys.Line), window: 12).Run(48);

        var last = trial.Evaluated.Designs()[^12..].Select(x => x[0]).Order().ToArray();
        Assert.InRange(last.Zip(last[1..], (a, b) => b - a).Order().ElementAt(2), 0.015, 1);
    }

    [Fact]
    public void A_finished_piece_of_the_front_does_not_keep_the_search_from_the_others()
    {
        // ZDT3's first piece ends at 0.083, and the next begins at 0.18.
        var problem = Problem.FromBenchmark("zdt3", variables: 4);
        var (trial, known) = (new SurrogateTrial(problem), new SolutionSet(problem.Shape));
        known.Resize(60);
        Enumerable.Range(0, 240).Select(i => i % 4 == 0 ? i / 2000.0 : 0).ToArray().CopyTo(known.AllVariables);

        trial.Algorithm.Admit(trial.Evaluate(known));

        Assert.Contains(trial.Run(50).Front.Designs(), x => x[0] > 0.18);
    }

    [Fact]
    public void One_objective_and_ten_work()
    {
        Assert.InRange(new SurrogateTrial(Toys.Define(1, x => [Toys.Waste(x)])).Run(30).Front.Objectives(0)[0], 0, 1e-4);

        var many = Toys.Define(10, x => [.. Enumerable.Range(0, 10).Select(m => Math.Pow(x[0] - (m / 9.0), 2) + Toys.Waste(x))]);
        Toys.AssertOnLine(new SurrogateTrial(many).Run(32).Front.Designs());
    }

    [Fact]
    public void Mixed_variables_reach_their_best_values_and_no_point_is_proposed_twice()
    {
        var trial = new SurrogateTrial(Toys.Mixed).Run(50);

        Assert.InRange(trial.Front.Designs().Count(x => x.AsSpan(1).SequenceEqual([7, 2, 2.5, 5, 1, 0])), 10, 50);
        Assert.Equal(50, trial.Evaluated.Designs().DistinctBy(x => string.Join(' ', x)).Count());
    }

    [Fact]
    public void A_finite_space_is_used_up_before_a_point_is_repeated()
    {
        var problem = Toys.Define([Variable.Integer("n", 0, 9), Variable.Choice("c", ["a", "b", "c"])], 2, x => [x[0] + x[1], -x[0]]);

        var designs = new SurrogateTrial(problem).Run(34).Evaluated.Designs();

        Assert.Equal(30, designs.Take(30).DistinctBy(x => (x[0], x[1])).Count());
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(1e30)]
    [InlineData(9999)]
    public void A_region_of_failures_or_penalty_values_is_avoided(double answer)
    {
        var trial = new SurrogateTrial(Toys.Define(2, x => x[1] > 0.5 ? [0, answer] : Toys.Line(x))).Run(50);

        Toys.AssertOnLine([.. trial.Front.Designs().Where(x => x[1] <= 0.5)]);
        Assert.InRange(trial.Evaluated.Designs()[20..].Count(x => x[1] > 0.5), 0, 6);
    }

    [Fact]
    public void A_front_on_the_border_of_a_failing_region_does_not_draw_points_deep_into_it()
    {
        var problem = Toys.Define(2, x => double.Hypot(x[0], x[1]) < 0.7 ? [double.NaN, 0] : [x[0] + x[2], x[1] + x[3]]);

        var designs = new SurrogateTrial(problem).Run(70).Evaluated.Designs();

        Assert.InRange(designs[35..].Count(x => double.Hypot(x[0], x[1]) < 0.5), 0, 7);
        Assert.InRange(designs[35..].Count(x => double.Hypot(x[0], x[1]) is >= 0.7 and < 0.8), 10, 35);
    }

    [Fact]
    public void A_run_recovers_after_its_first_evaluations_have_all_failed()
    {
        var calls = 0;

        var trial = new SurrogateTrial(Toys.Define(2, x => ++calls <= 15 ? [double.NaN, 0] : Toys.Line(x))).Run(60);

        Toys.AssertOnLine(trial.Front.Designs());
    }

    [Theory]
    [InlineData("graded")]
    [InlineData("clipped")]
    [InlineData("many")]
    public void A_small_feasible_region_is_found_and_its_border_followed(string kind)
    {
        double[] Constraints(double[] x) => kind switch
        {
            "graded" => [0.9 - x[1], 0.9 - x[2]],
            "clipped" => [Math.Max(0, 0.9 - x[1]), Math.Max(0, 0.9 - x[2])],
            _ => [.. Enumerable.Range(0, 20).Select(c => 0.9 - x[1 + (c / 10)] - (c % 10 / 10.0))],
        };
        var problem = Toys.Define(2, x => [.. Toys.Line(x), .. Constraints(x)], Constraints(new double[4]).Length);

        var designs = new SurrogateTrial(problem).Run(40).Front.Designs();

        Assert.InRange(designs.Min(Toys.Waste), 0.72, 0.8);
        Assert.InRange(designs.Max(x => x[0]) - designs.Min(x => x[0]), 0.5, 1);
    }

    [Theory]
    [InlineData(1e-4, 0.45)]
    [InlineData(1e-6, 0.35)]
    public void An_equality_is_met_along_the_front(double tolerance, double leastVolume)
    {
        var plain = Toys.Define(2, x => [x[0], x[1], (x[0] * x[0]) + (x[1] * x[1]) - (x[2] * x[2] / 2)], constraints: 1);
        var problem = new Problem(plain.Variables, plain.Objectives, [new("c", 0.64 - tolerance, 0.64 + tolerance)], plain.Model);

        var front = new SurrogateTrial(problem).Run(60).Front;

        // The quarter circle of radius 0.8 has 0.497.
        Assert.InRange(Hypervolume.Compute(front.AllObjectives, [1, 1]).Value, leastVolume, 0.5);
    }

    [Fact]
    public void Noise_does_not_hide_the_front()
    {
        var random = new RandomStream(5);
        var problem = Toys.Define(2, x => [.. Toys.Line(x).Select(value => value + (0.1 * (random.NextDouble() - 0.5)))]);

        Toys.AssertOnLine(new SurrogateTrial(problem).Run(60).Front.Designs());
    }

    [Fact]
    public void Flat_and_extreme_values_give_valid_new_points()
    {
        Func<double[], double[]>[] models =
        [
            _ => [1, -1, 1],
            x => [x[0] > 0.5 ? 1.7e308 : -1.7e308, x[1] * 1e-320, (x[2] - 0.5) * 1e308],
            x => [Math.Exp(600 * x[0]), -Math.Exp(600 * x[1]), x[2] > 0.5 ? 1 : 0],
        ];
        foreach (var model in models)
        {
            var designs = new SurrogateTrial(Toys.Define(2, model, constraints: 1)).Run(20).Evaluated.Designs();

            Assert.All(designs.SelectMany(x => x), value => Assert.InRange(value, 0, 1));
            Assert.Equal(20, designs.DistinctBy(x => string.Join(' ', x)).Count());
        }
    }

    [Fact]
    public void A_run_that_is_resumed_at_every_step_equals_the_unbroken_one_also_past_the_hand_over()
    {
        Dictionary<string, double> parameters = new() { ["trainingPoints"] = 16, ["surrogatePoints"] = 40 };
        var (unbroken, broken) = (new SurrogateTrial(Awkward, 5, 1, parameters), new SurrogateTrial(Awkward, 5, 1, parameters)
        {
            IsResumed = true,
        });

        Assert.Equal(unbroken.Run(30).Save(), broken.Run(30).Save());
        Assert.Equal(unbroken.Run(80).Save(), broken.Run(80).Save());
        Assert.NotEqual(unbroken.Save(), new SurrogateTrial(Awkward, 5, 2, parameters).Run(80).Save());
    }

    [Fact]
    public void Multiplying_an_objective_or_a_constraint_by_a_power_of_two_changes_no_decision()
    {
        static double[][] Decisions(double objective, double constraint) => new SurrogateTrial(
            Toys.Define(2, x => [Toys.Line(x)[0], Toys.Line(x)[1] * objective, (0.9 - x[1]) * constraint, 0.9 - x[2]], 2),
            parameters: new() { ["trainingPoints"] = 16 }).Run(28).Evaluated.Designs();

        Assert.Equal(Decisions(1, 1), Decisions(Math.ScaleB(1, 20), Math.ScaleB(1, -60)));
    }

    [Fact]
    public void Thousands_of_reused_points_feed_the_models_and_keep_the_state_bounded()
    {
        var (problem, random) = (Toys.Define(2, Toys.Line), new RandomStream(3));
        var (trial, reused) = (new SurrogateTrial(problem), new SolutionSet(problem.Shape));
        reused.Resize(10_000);
        Enumerable.Range(0, 40_000).Select(_ => random.NextDouble()).ToArray().CopyTo(reused.AllVariables);

        trial.Algorithm.Admit(trial.Evaluate(reused));

        Assert.Equal(new ParetoFilter().Select(reused).Length, trial.Front.Count);
        Assert.InRange(trial.Algorithm.Population.Count, 1, 4_000);
        Assert.All(trial.Run(4).Evaluated.Designs(), x => Assert.InRange(Toys.Waste(x), 0, 1e-3));
    }

    [Fact]
    public void After_the_hand_over_the_state_stops_growing_and_the_front_goes_on_improving()
    {
        var trial = new SurrogateTrial(Toys.Define(2, Toys.Line), parameters: new() { ["surrogatePoints"] = 20, ["eliteSize"] = 5 });
        var before = Hypervolume.Compute(trial.Run(20).Front.AllObjectives, [1.1, 1.1]).Value;
        var size = trial.Run(1_000).Save().Length;

        Assert.InRange(trial.Run(10_000).Save().Length, 0, 1.5 * size);
        Assert.InRange(Hypervolume.Compute(trial.Front.AllObjectives, [1.1, 1.1]).Value, before + 0.01, 0.71);
    }
}
