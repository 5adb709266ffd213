using System.Globalization;
using Moea.Engine.Core;
using Moea.Engine.Islands.Runs;
using Moea.Engine.Tests.Algorithms.Contract;

namespace Moea.Engine.Tests.Problems.Feasibility;

/// <summary>Constraints and penalties as users write them. Shares are of the true front's hypervolume.</summary>
public sealed class ConstraintCaseTests
{
    private const double QuarterCircle = 1.21 - (Math.PI / 4);

    /// <summary>For tests of many small runs, which would take the default's surrogate seconds each.</summary>
    private const string Evolution = "age-moea-ii";

    [Fact]
    public void A_comparison_means_what_it_says()
    {
        var problem = Described.Problem("""
            `variables`: [{ `name`: `width`, `min`: 0, `max`: 1 }],
            `objectives`: [{ `name`: `mass`, `formula`: `width` }, { `name`: `sag`, `formula`: `1 - width` }],
            `constraints`: [{ `name`: `fits`, `formula`: `width <= 0.5` }]
            """);

        Assert.InRange(Described.Solve(problem, 200).Solutions.Max(row => row["width"]), 0.49, 0.5);
    }

    [Fact]
    public void Constraints_in_pascals_and_metres_are_met_as_often_as_in_units_of_one()
    {
        static int Successes(string stress, string gap)
        {
            static string Limit(string unit) =>
                (1.003 * double.Parse(unit, CultureInfo.InvariantCulture)).ToString(CultureInfo.InvariantCulture);
            var problem = Described.Problem($$"""
                `variables`: [{ `name`: `x`, `min`: 0, `max`: 1, `count`: 8 }],
                `objectives`: [{ `name`: `a`, `formula`: `x1` }, { `name`: `b`, `formula`: `1 - x1 + x2` }],
                `constraints`: [
                  { `name`: `stress`, `formula`: `{{stress}} * (1 + (x3-0.3)^2 + (x4-0.6)^2 + (x5-0.2)^2)`, `max`: {{Limit(stress)}} },
                  { `name`: `gap`, `formula`: `{{gap}} * (1 + (x6-0.8)^2 + (x7-0.3)^2 + (x8-0.6)^2)`, `max`: {{Limit(gap)}} }
                ]
                """);
            var options = new RunOptions { Algorithms = [Evolution], Islands = 1, Population = 16, Evaluations = 1000 };
            return Enumerable.Range(11, 20)
                .Count(seed => Archipelago.Run(problem, options with { Seed = seed }).Solutions[0].IsFeasible);
        }

        var successes = Successes("2e8", "0.001");

        Assert.Equal(Successes("1", "1"), successes);
        Assert.InRange(successes, 14, 20);
    }

    [Theory]
    [InlineData(1, "`formula`: `x^2 + y^2 - z^2`, `min`: 0.9999, `max`: 1.0001")]
    [InlineData(2, "`formula`: `x^2 + y^2 - z^2`, `equals`: 1")]
    [InlineData(3, "`formula`: `x^2 + y^2 == 1 + z^2`")]
    [InlineData(4, "`formula`: `abs(x^2 + y^2 - z^2 - 1) <= 1e-4`")]
    [InlineData(5, "`formula`: `x^2 + y^2 - z^2 >= 0.9999` }, { `name`: `d`, `formula`: `x^2 + y^2 - z^2 <= 1.0001`")]
    public void A_curved_equality_is_searched_along_its_whole_length_however_it_is_written(int seed, string keys)
    {
        var problem = Described.Problem($$"""
            `variables`: [{ `name`: `x`, `min`: 0, `max`: 2 }, { `name`: `y`, `min`: 0, `max`: 2 },
              { `name`: `z`, `min`: -1, `max`: 1 }],
            `objectives`: [{ `name`: `a`, `formula`: `x` }, { `name`: `b`, `formula`: `y` }],
            `constraints`: [{ `name`: `c`, {{keys}} }]
            """);

        var result = Described.Solve(problem, 20_000, seed);

        Assert.All(result.Solutions, row => Assert.Equal(1, Cone(row.Variables), 1.0001e-4));
        Assert.InRange(Described.Area(result, 1.1, 1.1) / QuarterCircle, 0.95, 1.001);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void An_equality_that_only_the_model_knows_is_searched_within_the_budget(int seed)
    {
        var calls = 0;
        var problem = Problem.Define().Real("x", 0, 2).Real("y", 0, 2).Real("z", -1, 1)
            .Minimize("a", x => x[0] + (0 * Interlocked.Increment(ref calls))).Minimize("b", x => x[1])
            .ConstrainEqual("c", Cone, target: 1, tolerance: 1e-4);

        var result = Described.Solve(problem, 5_000, seed, Evolution);

        Assert.Equal(5_000, calls);
        Assert.InRange(Described.Area(result, 1.1, 1.1) / QuarterCircle, 0.95, 1.001);
    }

    [Fact]
    public void A_slow_model_sees_only_points_that_meet_the_constraints_on_the_variables()
    {
        var seen = new List<Candidate>();
        var problem = Problem.Define().Real("x", 0, 2).Real("y", 0, 2).Real("z", -1, 1).Integer("n", 0, 9, count: 4)
            .Minimize("a").Minimize("b").Output("twice")
            .ConstrainVariables("cone", Cone, min: 0.999999, max: 1.000001)
            .ConstrainVariables("few", x => x.Skip(3).Sum(), min: null, max: 3)
            .EvaluateWith(x =>
            {
                seen.Add(x);
                return [x[0], x[1], 2 * x[0]];
            })
            .Slow(workers: 1);

        var result = Described.Solve(problem, 60);

        Assert.Equal(60, seen.Count);
        Assert.All(seen, x => Assert.True(Math.Abs(Cone(x) - 1) <= 1.0001e-6 && x.Skip(3).Sum() <= 3, x.ToString()));
        Assert.All(result.Solutions, row => Assert.Equal((2, 2 * row["a"]), (row.Constraints.Count, Assert.Single(row.Outputs))));
    }

    [Fact]
    public void Constraints_on_the_variables_that_nothing_meets_stop_the_run_before_any_evaluation()
    {
        var problem = Problem.Define().Real("x", 0, 1).Minimize("a", _ => throw new InvalidOperationException())
            .ConstrainVariables("far", x => x[0], min: 2, max: null).Slow();

        Assert.StartsWith("No design was found", Assert.ThrowsAny<MoeaException>(() => Described.Solve(problem, 50)).Message);
    }

    [Theory]
    [MemberData(nameof(VariableKindTests.AllNames), MemberType = typeof(VariableKindTests))]
    public void A_penalty_gives_the_run_that_NaN_gives_and_is_named(string name)
    {
        var (penalized, failed) = (RunWithPenalty("1e30", name, 120), RunWithPenalty("0/0", name, 120));

        Assert.Equal(failed.Archive.Members.Designs(), penalized.Archive.Members.Designs());
        Assert.StartsWith("'b' was 1E+30 at some points", Assert.Single(penalized.Archive.Warnings));
        Assert.Empty(failed.Archive.Warnings);
    }

    [Theory]
    [InlineData("1e30", Evolution)]
    [InlineData("1e30", "moead-de")]
    [InlineData("999999", Evolution)]
    [InlineData("-1e10", Evolution)]
    [InlineData("3.4028235e38", Evolution)]
    public void A_penalty_sets_no_scale(string penalty, string algorithm)
    {
        var front = RunWithPenalty(penalty, algorithm, 10_000).Archive.Members.Points();

        Assert.All(front, f => Assert.True(f[0] >= 0.05));
        Assert.InRange(Described.Area(front.Select(f => (f[0], f[1])), 1.1, 1.1), algorithm == "moead-de" ? 0.7 : 0.85, 0.87);
    }

    [Theory]
    [InlineData("{ `name`: `x`, `choices`: [1e15, 1e16, 1e20] }", 1e20)]
    [InlineData("{ `name`: `x`, `min`: 1, `max`: 1e12, `scale`: `log` }", 1e12)]
    [InlineData("{ `name`: `x`, `min`: 0, `max`: 1e30, `step`: 2.5e29 }", 1e30)]
    public void A_round_value_among_its_like_is_no_penalty(string variable, double greatest)
    {
        var plan = Described.Plan(
            $"`variables`: [{variable}], `objectives`: [{{ `name`: `a`, `formula`: `x`, `goal`: `max` }}]",
            $"`algorithm`: `{Evolution}`, `evaluations`: 2000, `seed`: 1");

        var archive = new LocalRun(plan).Run().Archive;

        Assert.Equal(-greatest, archive.Members.Objectives(0)[0]);
        Assert.Empty(archive.Warnings);
    }

    [Theory]
    [InlineData(-1, null, true)]
    [InlineData(-1, 0.0, false)]
    [InlineData(1, null, false)]
    public void A_program_whose_constraint_is_never_positive_gets_a_warning(double sign, double? max, bool warns)
    {
        var problem = Problem.Define().Real("x", 0, 1).Minimize("a", x => x[0])
            .Constrain("g", x => sign * Math.Max(0, 0.5 - x[0]), max: max).Slow(workers: 1);

        var run = new LocalRun(RunPlan.Create(problem, new RunOptions { Evaluations = 30, Seed = 1 })).Run();

        Assert.Equal(warns, run.Archive.Warnings.Any(warning => warning.Contains("MOEA Framework, give \"min\": 0")));
    }

    [Theory]
    [InlineData(-1, -1, "One design is the best in every objective, with 'a' = -1, 'b' = -1")]
    [InlineData(-9999, 5, "The result has a design with 'a' = -9999")]
    [InlineData(double.NaN, double.NaN, null)]
    public void An_error_code_that_enters_the_front_gets_a_warning(double a, double b, string? warning)
    {
        var problem = Problem.Define().Real("x", 0, 1)
            .Minimize("a", x => x[0] > 0.7 ? a : x[0]).Minimize("b", x => x[0] > 0.7 ? b : 1 - x[0]).Slow(workers: 1);

        var run = new LocalRun(RunPlan.Create(problem, new RunOptions { Evaluations = 20, Seed = 1 })).Run();

        Assert.Equal(warning, run.Archive.Warnings.SingleOrDefault()?.Split(". ")[0]);
    }

    [Theory]
    [InlineData(0, 30, 1, true)]
    [InlineData(0, 60, 3, true)]
    [InlineData(0, 6, 1, false)]
    [InlineData(1e-9, 30, 1, false)]
    public void An_objective_that_never_changes_gets_a_warning(double slope, int evaluations, int islands, bool warns)
    {
        var problem = Problem.Define().Real("x", 0, 1)
            .Minimize("a", x => x[0] > 0.8 ? double.NaN : x[0]).Maximize("b", x => 2.5 + (slope * x[0])).Slow(workers: 1);
        var plan = RunPlan.Create(problem, new RunOptions { Evaluations = evaluations, Islands = islands, Seed = 1 });
        var stored = new RunArchive(plan);

        stored.Load(new StateReader(StateWriter.Encode(new LocalRun(plan).Run().Archive.Save)));

        Assert.Equal(warns ? ["'b' was 2.5 at every point"] : [], stored.Warnings.Select(warning => warning.Split(". ")[0]));
    }

    private static double Cone(Candidate x) => (x[0] * x[0]) + (x[1] * x[1]) - (x[2] * x[2]);

    private static LocalRun RunWithPenalty(string penalty, string algorithm, int evaluations) => new LocalRun(Described.Plan(
        $$"""
        `variables`: [{ `name`: `x`, `min`: 0, `max`: 1, `count`: 10 }],
        `definitions`: { `g`: `1 + 9 * mean(i, 2, 10, x[i])` },
        `objectives`: [{ `name`: `a`, `formula`: `x1` },
          { `name`: `b`, `formula`: `if(x1 < 0.05, {{penalty}}, g * (1 - sqrt(x1 / g)))` }]
        """,
        $"`algorithm`: `{algorithm}`, `evaluations`: {evaluations}, `seed`: 1")).Run();
}
