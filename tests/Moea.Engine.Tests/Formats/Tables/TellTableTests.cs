using Moea.Engine.Formats.Tables;

namespace Moea.Engine.Tests.Formats.Tables;

public class TellTableTests
{
    private static readonly Problem Problem =
        Problem.Define().Real("k", 1e-9, 0.1).OnLogScale().Integer("n", 1, 1000).Minimize("a").Minimize("b");

    [Theory]
    [InlineData("1.2e-6,500", null)]
    [InlineData("4e-5,500", "has 'k' = ")]
    [InlineData("0,500", "has 'k' = ")]
    [InlineData("1.2e-6,501", "has 'n' = 500")]
    public void A_row_may_round_its_point_on_the_variables_scale_and_no_more(string variables, string? refusal)
    {
        var table = TellTable.Parse($"evaluation,k,n,a,b\n1,{variables},3,4", "sheet", Problem);

        var fault = Record.Exception(() => Assert.Equal([3, 4], table.OutcomeOf(0, [1.23456e-6, 500]).Values));

        Assert.Equal(refusal is null, fault is null);
        Assert.Contains(refusal ?? "", fault?.Message ?? "");
    }

    [Theory]
    [InlineData("""{ "evaluation": 1, "a": 1, "b": [2] }""")]
    [InlineData("""{ "evaluation": 1, "a": 1, "b": { "value": 2 } }""")]
    [InlineData("""{ "evaluation": 1, "a": 1, "bb": 2, "failure": false }""")]
    [InlineData("""[{ "evaluation": 1, "a": 1, "b": 2 }, { "evaluation": 2, "a": 1, "B": 2 }]""")]
    public void A_value_that_cannot_be_read_is_refused_and_not_taken_for_a_failure(string json) => Assert.Contains(
        "has no 'b' that is a number", Assert.Throws<InvalidInputException>(() => TellTable.Parse(json, "body", Problem)).Message);

    [Theory]
    [InlineData("\"b\": null")]
    [InlineData("\"b\": NaN")]
    [InlineData("\"b\": \"\"")]
    [InlineData("\"failure\": \"no licence\"")]
    public void A_failure_is_told_as_one(string member) => Assert.NotNull(
        TellTable.Parse($$"""{ "evaluation": 1, "a": 1, {{member}} }""", "body", Problem).OutcomeOf(0, [1e-6, 5]).Failure);
}
