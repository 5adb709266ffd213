namespace Moea.Engine.Tests.Algorithms.Contract;

public sealed class RepeatabilityTests
{
    [Theory]
    [MemberData(nameof(Trial.Names), MemberType = typeof(Trial))]
    public void The_seed_decides_the_run(string name)
    {
        byte[] Run(long seed) => new Trial(name, Toys.Sphere(3), budget: 400, seed: seed).Run().Save();

        Assert.Equal(Run(1), Run(1));
        Assert.NotEqual(Run(1), Run(2));
    }

    [Theory]
    [MemberData(nameof(Trial.Names), MemberType = typeof(Trial))]
    public void A_run_that_is_resumed_and_watched_at_every_step_equals_the_unbroken_one(string name)
    {
        Problem[] problems =
        [
            Toys.Sphere(3),
            Toys.Mixed,
            Toys.Define(1, x => [Toys.Waste(x)]),
            Toys.Define(2, x => [.. Toys.Line(x).Select(value => Math.Round(value * 6))]),
            Toys.Define(2, x => x[1] < 0.6 ? [double.NaN, 0, 0] : [.. Toys.Line(x), Math.Floor(8 * x[2])], constraints: 1),
        ];
        foreach (var problem in problems)
        {
            var unbroken = new Trial(name, problem, size: 13, budget: 700).Start();
            var broken = unbroken.Resume();
            for (var step = 1; !unbroken.IsDone; step++)
            {
                _ = broken.Front;
                broken = broken.Resume();
                foreach (var trial in new[] { unbroken, broken })
                {
                    trial.Advance(1 + (step * 7 % 20));
                    trial.Algorithm.Admit(trial.Sample(step % 3));
                }

                Assert.Equal(unbroken.Save(), broken.Save());
            }

            Assert.Equal(unbroken.Front.Designs(), broken.Resume().Front.Designs());
        }
    }

    [Theory]
    [MemberData(nameof(Trial.Names), MemberType = typeof(Trial))]
    public void Multiplying_an_objective_by_a_power_of_two_changes_no_decision(string name)
    {
        Func<double[], double[]>[] models =
        [
            x => [.. Toys.Line(x), x[1] + x[2]],
            x => x[0] < 0.8 ? [double.NaN, 0, 0] : [.. Toys.Line(x), x[1]],
            x => [Toys.Line(x)[0], Math.Min(0, Toys.Waste(x) - 0.02), Toys.Line(x)[1]],
        ];
        foreach (var model in models)
        {
            var plain = Decisions(name, Toys.Define(3, model));
            foreach (var factor in new[] { Math.ScaleB(1, 20), Math.ScaleB(1, -60) })
            {
                Assert.Equal(plain, Decisions(name, Toys.Define(3, x => model(x) is var f ? [f[0], f[1] * factor, f[2]] : [])));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Trial.Names), MemberType = typeof(Trial))]
    public void Maximising_the_negated_objective_changes_no_decision(string name)
    {
        var negated = Toys.Define(2, x => [Toys.Line(x)[0], -Toys.Line(x)[1]]);
        var maximized = new Problem(negated.Variables, [new("f1"), new("f2", Maximize: true)], [], negated.Model);

        Assert.Equal(Decisions(name, Toys.Define(2, Toys.Line)), Decisions(name, maximized));
    }

    [Theory]
    [MemberData(nameof(Trial.Names), MemberType = typeof(Trial))]
    public void Adding_1000_to_every_objective_changes_no_decision(string name)
    {
        // On this grid the addition is exact.
        static Problem Shifted(double shift) =>
            Toys.Define(2, x => [.. Toys.Line(x).Select(value => (Math.Round(value * 65536) / 65536) + shift)]);

        Assert.Equal(Decisions(name, Shifted(0)), Decisions(name, Shifted(1000)));
    }

    private static double[] Decisions(string name, Problem problem)
    {
        var trial = new Trial(name, problem, budget: 1_000).Run();
        return [.. trial.Population.AllVariables, .. trial.Front.AllVariables];
    }
}
