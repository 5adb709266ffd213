using Moea.Engine;
using Moea.Engine.Formats.Tables;

namespace Moea.Cli.Tests;

public sealed class ExampleTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task The_welded_beam_is_solved_and_maximising_the_negated_deflection_changes_no_decision()
    {
        var path = Example("welded-beam/beam.json");
        _box.Write(
            "negated.json", File.ReadAllText(path).Replace("\"formula\": \"2.1952", "\"goal\": \"max\", \"formula\": \"-2.1952"));
        var (problem, options) = Problem.Load(path);
        var minimised = Archipelago.Run(problem, options with { Seed = 1 }).Solutions;

        await _box.OutputAsync("run negated.json --seed 1 --out beam.csv");

        Assert.All(minimised, beam => Assert.True(beam.IsFeasible));
        Assert.InRange(minimised[0]["cost"], 2.38, 3.5);
        Assert.InRange(minimised[^1]["deflection"], 2.1952 / 5000, 0.00045);
        Assert.Equal(minimised.Select(beam => beam.Variables.ToArray()), problem.ReadPoints(_box.PathOf("beam.csv")));
        Assert.Equal(minimised.Select(beam => -beam["deflection"]), Column("beam.csv", "deflection"));
    }

    [FactWith(Needs.Python)]
    public void The_Python_simulator_crashes_on_some_points_and_gives_a_front()
    {
        var (problem, options) = Problem.Load(Example("python-simulator/heat-sink.json"));

        var result = Archipelago.Run(problem, options with { Evaluations = 120, Seed = 1 });

        Assert.InRange(result.FailedEvaluations, 1, 30);
        Assert.All(
            result.Solutions,
            sink => Assert.Equal((60 - (sink["fins"] * sink["finThickness"])) / (sink["fins"] - 1), sink["gap"], 1e-9));
        Assert.True(result.Solutions[^1]["power"] > 2 * result.Solutions[0]["power"]);
    }

    [Fact]
    public async Task The_plug_in_gives_feasible_springs()
    {
        var status = await _box.JsonAsync("run --seed 1 --evaluations 80 --out spring.csv", Example("plugin/spring.json"));

        Assert.Equal((0, true), ((int)status["failedEvaluations"]!, (bool)status["feasible"]!));
        Assert.Equal(
            Column("spring.csv", "diameter").Zip(Column("spring.csv", "wire"), (a, b) => a / b),
            Column("spring.csv", "springIndex"));
    }

    [Fact]
    public async Task The_library_program_finds_cans_as_high_as_they_are_wide_and_is_the_one_in_the_manual()
    {
        var exit = await _box.StartProgram("dotnet", Example("library/bin/Can.dll")).ExitAsync();

        Assert.True(exit.Code == 0 && exit.Output.Contains("holds a litre: radius = 5."), exit.ToString());
        Assert.InRange(Column("cans.csv", "slenderness").Order().ElementAt(50), 1.8, 2.2);
        Assert.Contains(File.ReadAllText(Example("library/Program.cs")), File.ReadAllText(Example("../docs/library.md")));
    }

    private static string Example(string path) => Path.Combine(Sandbox.Repository, "examples", path);

    private double[] Column(string file, string name)
    {
        var table = Table.Read(_box.PathOf(file));
        return table.Numbers([table.Column(name)]);
    }
}
