using System.Text.Json.Nodes;
using Moea.Engine;
using Moea.Silo.Views;

namespace Moea.Cli.Tests;

public sealed class PickWithLimitsTests : IDisposable
{
    private const string RunFile = """
        {
          "problem": {
            "variables": [
              { "name": "x", "type": "integer", "min": 0, "max": 10 },
              { "name": "alloy", "choices": ["steel", "tin and lead"] },
              { "name": "size", "choices": ["8", "10"] }
            ],
            "objectives": [{ "name": "mass <dry>", "formula": "x" }, { "name": "load", "goal": "max", "formula": "x" }]
          },
          "algorithm": "age-moea-mix", "evaluations": 400, "seed": 1, "id": "beam"
        }
        """;

    private readonly Sandbox _box = new();

    public PickWithLimitsTests() => _box.Write("run.json", RunFile);

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("x<=4", true)]
    [InlineData("X < 4", false)]
    [InlineData("load > -1e3", true)]
    [InlineData("mass <dry> >= 4.5", false)]
    [InlineData("size < 10 and x != 3", true)]
    [InlineData("alloy == tin and lead and x = 4", true)]
    [InlineData("alloy != 'tin and lead'", false)]
    [InlineData("x > 9 and x < 3 or load == 4", true)]
    public void A_limit_means_what_it_says(string text, bool holds)
    {
        var row = new JsonObject { ["x"] = 4.0, ["alloy"] = "tin and lead", ["size"] = "8", ["mass <dry>"] = 4.0, ["load"] = 4.0 };

        Assert.Equal(holds, Parse(text).Holds(row));
    }

    [Theory]
    [InlineData("laod <= 1", "Did you mean 'load'?")]
    [InlineData("load", "as in 'mass <= 12'")]
    [InlineData("1 < load < 3", "as in 'mass <= 12'")]
    [InlineData("load <= 1,5", "'1,5' is not a number")]
    [InlineData("load <= nan", "'nan' is not a number")]
    [InlineData("alloy == stel", "Did you mean 'steel'?")]
    [InlineData("alloy < steel", "have no order")]
    public void A_limit_that_cannot_be_used_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidInputException>(() => Parse(text)).Message);

    [Fact]
    public async Task The_choice_is_made_among_the_solutions_within_the_limits()
    {
        await _box.OutputAsync("run run.json");

        Assert.Equal(4, (int)(await _box.JsonAsync("pick beam --where load>=2", "--where", "mass <dry> <= 6"))["load"]);
        Assert.Equal(6, (int)(await _box.JsonAsync("pick beam --weights 0,1 --where load<7"))["load"]);
        (await _box.RunAsync("pick beam --where load>20")).AssertError(2, "holds for 0 of", "load is from 0 to 10");
    }

    private Condition Parse(string text) => new(text, Problem.Load(_box.PathOf("run.json")).Problem);
}
