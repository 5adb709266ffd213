using Moea.Engine.Algorithms;
using Moea.Engine.Fronts.Indicators;
using Moea.Engine.Problems;
using Moea.Engine.Problems.Solutions;

namespace Moea.Engine.Tests.Algorithms.Contract;

public sealed class SearchTests
{
    [Theory]
    [MemberData(nameof(Trial.Names), MemberType = typeof(Trial))]
    public void It_converges_and_spreads_in_two_and_three_objectives(string name)
    {
        // The whole unit sphere has a hypervolume of 0.351 and 0.607.
        foreach (var (objectives, least) in new[] { (2, 0.335), (3, 0.48) })
        {
            var problem = Toys.Sphere(objectives);

            var front = new Trial(name, problem, size: 60, budget: 12_000).Run().Front;

            Assert.InRange(Hypervolume.Normalized(front.AllObjectives, problem.Front!).Value, least, 1);
            Assert.InRange(front.Points().Select(f => Math.Sqrt(f.Sum(value => value * value))).Average(), 0.999, 1.02);
        }
    }

    [Theory]
    [MemberData(nameof(Trial.Names), MemberType = typeof(Trial))]
    public void Any_population_size_works_with_any_number_of_objectives(string name)
    {
        foreach (var (size, objectives) in new[] { (4, 2), (5, 3), (7, 10), (31, 5), (32, 2), (33, 4), (4, 100), (101, 100) })
        {
            var problem = Toys.Sphere(objectives);
            var trial = new Trial(name, problem, size, budget: (5 * size) + 3) { Watch = batch => AssertValid(problem, batch) };

            Assert.Equal(size, trial.Run().Population.Count);
            Assert.InRange(trial.Front.Count, 1, MaxFront(name, size));
            Assert.Equal(trial.Evaluate(trial.Population.Clone()).Points(), trial.Population.Points());
        }
    }

    [Theory]
    [MemberData(nameof(Trial.Names), MemberType = typeof(Trial))]
    public void Mixed_variables_stay_valid_and_reach_their_best_values(string name)
    {
        var trial = new Trial(name, Toys.Mixed, budget: 3_000) { Watch = batch => AssertValid(Toys.Mixed, batch) };
        var initial = trial.Sample(20);
        for (var row = 0; row < initial.Count; row++)
        {
            // No initial point has any of the best values, so they have to be made.
            var x = initial.Variables(row);
            (x[1], x[2], x[5]) = (row % 2, 4 * (row % 2), 0);
        }

        var designs = trial.Start(trial.Evaluate(initial)).Finish().Front.Designs();

        Assert.InRange(designs.Count(x => x.AsSpan(1).SequenceEqual([7, 2, 2.5, 5, 1, 0])), 0.8 * designs.Length, designs.Length);
        Assert.InRange(designs.Length, 8, MaxFront(name, 20));
    }

    [Theory]
    [MemberData(nameof(Trial.Names), MemberType = typeof(Trial))]
    public void Spaces_with_few_points_or_one_work(string name)
    {
        (Variable Variable, int Front)[] spaces =
            [(Variable.Real("x", 3, 3), 1), (Variable.Integer("x", 0, 1), 2), (Variable.Choice("x", ["a", "b"]), 2)];
        foreach (var (variable, points) in spaces)
        {
            var problem = Toys.Define([variable], 2, x => [x[0], -x[0]]);
            var trial = new Trial(name, problem, budget: 200) { Watch = batch => AssertValid(problem, batch) };

            Assert.Equal(points, trial.Run().Front.Count);
        }
    }

    [Theory]
    [MemberData(nameof(Trial.Names), MemberType = typeof(Trial))]
    public void Every_parameter_has_an_effect_and_works_at_its_limits(string name)
    {
        foreach (var parameter in AlgorithmCatalog.Find(name).Parameters)
        {
            byte[] Run(double value) => new Trial(
                name, Toys.Mixed, size: 24, budget: 300, parameters: new() { [parameter.Name] = value })
            {
                Watch = batch => AssertValid(Toys.Mixed, batch),
            }.Run().Save();

            Assert.False(Run(parameter.Min).SequenceEqual(Run(parameter.Max)), parameter.Name);
        }
    }

    [Theory]
    [MemberData(nameof(Trial.Names), MemberType = typeof(Trial))]
    public void Better_immigrants_take_over_however_many_come(string name)
    {
        var trial = new Trial(name, Toys.Define(2, x => [.. Toys.Line(x).Select(value => (2 * value) + 1)])).Start();
        trial.Algorithm.BudgetSpent = 1;

        trial.Algorithm.Admit(trial.Claim([.. Enumerable.Range(0, 64).Select(i => new[] { i / 63.0, 1 - (i / 63.0) })]));

        Assert.Equal(20, trial.Population.Count);
        Assert.InRange(trial.Front.Count, 10, MaxFront(name, 20));
        Assert.All(trial.Front.Points(), point => Assert.Equal(1, point.Sum(), 1e-12));
    }

    [Theory]
    [MemberData(nameof(Trial.Names), MemberType = typeof(Trial))]
    public void A_generation_allocates_next_to_nothing(string name)
    {
        var trial = new Trial(name, Toys.Sphere(3), size: 40, budget: 40_000).Start().Advance(16_000);

        // A buffer may still meet its largest size so far, so the typical stretch is judged.
        var allocated = new long[7];
        foreach (ref var bytes in allocated.AsSpan())
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            trial.Advance(1_000);
            bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, allocated.Order().ElementAt(2));
    }

    /// <summary>The mix reports its grid of directions and its elite too.</summary>
    private static int MaxFront(string name, int size) => name == "age-moea-mix" ? (2 * size) + 100 : size;

    private static void AssertValid(Problem problem, SolutionSet batch)
    {
        foreach (var (value, variable) in batch.Designs().SelectMany(x => x.Zip(problem.Variables)))
        {
            Assert.InRange(value, variable.Min, variable.Max);
            Assert.True(variable.Kind == VariableKind.Real || double.IsInteger(value));
        }
    }
}
