using Moea.Engine.Formats.RunFiles;
using Moea.Engine.Problems;
using Moea.Engine.Tests.Problems;

namespace Moea.Engine.Tests.Evaluators;

public sealed class ConditionTests
{
    private const string Variables = """
        `variables`: [{ `name`: `x`, `min`: -9, `max`: 9 }, { `name`: `y`, `min`: -9, `max`: 9 },
          { `name`: `c`, `choices`: [`u`, `v`] }],
        """;

    private const string Objective = "`objectives`: [{ `name`: `f`, `formula`: `x` }],";
    private const string Definitions = "`definitions`: { `small`: `x <= 1`, `large`: `not small`, `root`: `sqrt(-x)` },";

    private static readonly double[] Point = [3, 2, 1];

    [Theory]
    [InlineData("x <= 0.5", 2.5)]
    [InlineData("x >= 0.5", -2.5)]
    [InlineData("y > x", 1)]
    [InlineData("x <= 3", 0)]
    [InlineData("x < 3", double.Epsilon)]
    [InlineData("not x >= 3", double.Epsilon)]
    [InlineData("not (x < 4)", 1)]
    [InlineData("x <= 2 and y >= 8", 1.25)]
    [InlineData("x <= 2 or y >= 8", 0.5)]
    [InlineData("not (x > 2 and y < 8)", 0.5)]
    [InlineData("x == 5", 2)]
    [InlineData("x == 3.000001", -2.000001e-6)]
    [InlineData("x - 3.0000001 == 0", -9e-7)]
    [InlineData("x * 1e7 == 30000001", 1)]
    [InlineData("x != 3", 1)]
    [InlineData("c == 'u'", 1)]
    [InlineData("c != 'u'", 0)]
    [InlineData("if(c == 'v', y >= 5, 1)", 3)]
    [InlineData("if(c == 'u', y >= 5, 1)", 0)]
    [InlineData("small", 2)]
    [InlineData("large", -2)]
    [InlineData("small or not large", 2)]
    [InlineData("1 / (x - 3) >= 5", double.MinValue)]
    [InlineData("x <= 0 and root < 1", 3)]
    [InlineData("x >= 0 or root < 1", -3)]
    [InlineData("root < 1", double.NaN)]
    [InlineData("root != 1", double.NaN)]
    [InlineData("x >= 0 and not root > 1", double.NaN)]
    [InlineData("if(root > 1, 0, 0)", double.NaN)]
    [InlineData("(x > 1) + (y > 1)", 2)]
    public void A_condition_is_graded_by_how_far_it_fails(string formula, double grade)
    {
        var value = Evaluate(Read($"`formula`: `{formula}`"), Point);

        Assert.Equal(grade, value, 1e-14);
        Assert.Equal(grade > 0, value > 0);
    }

    [Fact]
    public void A_grade_is_at_most_zero_just_where_the_condition_is_true()
    {
        var random = new Random(1);
        string[] comparisons = ["<", "<=", ">", ">=", "==", "!="], sides = ["x", "y", "0", "2", "x - y"];
        string Side() => sides[random.Next(sides.Length)];
        string Condition(int depth) => random.Next(depth == 0 ? 2 : 6) switch
        {
            0 => $"{Side()} {comparisons[random.Next(6)]} {Side()}",
            1 => random.GetItems(["small", "large", "c == 'u'", "x > y"], 1)[0],
            2 => $"not ({Condition(depth - 1)})",
            3 => $"if({Condition(depth - 1)}, {Condition(depth - 1)}, {Condition(depth - 1)})",
            _ => $"({Condition(depth - 1)}) {(random.Next(2) == 0 ? "and" : "or")} ({Condition(depth - 1)})",
        };

        for (var i = 0; i < 60; i++)
        {
            var formula = Condition(3);
            var (graded, plain) = (Read($"`formula`: `{formula}`"), Read($"`formula`: `{formula}`, `min`: 1"));
            for (var k = 0; k < 32; k++)
            {
                double[] point = [k % 4, k / 4 % 4, k / 16];
                Assert.True((Evaluate(plain, point) == 1) == (Evaluate(graded, point) <= 0), $"{formula} at point {k}");
            }
        }
    }

    [Theory]
    [InlineData("`equals`: 4", 3.999996, 4.000004)]
    [InlineData("`equals`: 0", -1e-6, 1e-6)]
    [InlineData("`equals`: -4, `tolerance`: 0.5", -4.5, -3.5)]
    public void An_equality_has_its_tolerance_or_a_millionth(string keys, double min, double max)
    {
        var constraint = Stored($"`formula`: `x`, {keys}").Constraints[0];

        Assert.Equal([min, max], [constraint.Min, constraint.Max], (a, b) => Math.Abs(a - b) < 1e-15);
    }

    [Fact]
    public void A_stored_condition_stays_one_with_its_tolerance() =>
        Assert.Equal(0.75, Evaluate(Stored("`formula`: `x == y`, `tolerance`: 0.25"), Point));

    [Theory]
    [InlineData("`max`: 0.5", "is reversed")]
    [InlineData("`max`: 250", "is always met")]
    [InlineData("`min`: 2", "is never met")]
    public void A_condition_whose_limits_do_not_make_it_hold_gets_a_warning(string limit, string warning) =>
        Assert.Contains($"'g' {warning}", Assert.Single(Read($"`formula`: `x <= 0.5`, {limit}").Warnings));

    [Fact]
    public void Under_the_first_rules_a_condition_is_a_number_and_a_comparison_with_NaN_is_false()
    {
        Assert.Equal(1, Evaluate(Read("`formula`: `x >= 1`", "`rules`: 1"), Point));
        Assert.Equal(7, Evaluate(Read("`formula`: `if(root > 1, 5, 7)`", "`rules`: 1"), Point));
        Assert.Contains("'g' is reversed", Assert.Single(Read("`formula`: `small`", "`rules`: 1").Warnings));
        Assert.Empty(Read("`formula`: `small`").Warnings.Concat(Read("`formula`: `small`, `min`: 1").Warnings));
    }

    [Theory]
    [InlineData("`formula`: `(x < 1) * small`", "Add \"min\": 1 or \"max\": 0")]
    [InlineData("`formula`: `min(i, 1, 3, x * i <= 4)`", "Add \"min\": 1 or \"max\": 0")]
    [InlineData("`formula`: `x <= 1`, `tolerance`: 0.1", "is no equality")]
    [InlineData("`formula`: `x`, `equals`: 1, `max`: 2", "both a limit and an equality")]
    [InlineData("`formula`: `x`, `equals`: 1, `tolerance`: -1", "Give a number from 0 up")]
    public void A_constraint_that_could_be_misread_is_refused(string keys, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidInputException>(() => Read(keys)).Message);

    [Fact]
    public void A_program_answers_what_has_no_formula_and_formulas_use_its_values()
    {
        var problem = Described.Problem(Variables + """
            `definitions`: { `area`: `x * y`, `hot`: `twice > 500` },
            `objectives`: [{ `name`: `cost`, `formula`: `area + mass` }, { `name`: `mass` }],
            `constraints`: [{ `name`: `cool`, `formula`: `not hot` }, { `name`: `stress`, `max`: 9 },
              { `name`: `fits`, `formula`: `area <= 4` }],
            `outputs`: [{ `name`: `twice`, `formula`: `2 * heat` }, { `name`: `heat` },
              { `name`: `ratio`, `formula`: `cost / stress` }],
            `evaluator`: { `command`: `solver` }
            """);

        Assert.Equal(["mass", "stress", "heat"], problem.AnswerNames);
        Assert.Equal([16, 10, 100, 8, 2, 600, 300, 2], problem.Complete(Point, [10, 8, 300]).Values);
        Assert.Equal(
            "The formula gave Infinity for 'ratio'. The model gave mass = 10, stress = 0, heat = 300.",
            problem.Complete(Point, [10, 0, 300]).Failure);
        Assert.Equal("The model gave NaN for 'heat'.", problem.Complete(Point, [10, 8, double.NaN]).Failure);
        Assert.Equal(["fits"], problem.Space.Precheck!.Broken(Point));
    }

    private static Problem Read(string keys, string options = "`seed`: 1") =>
        Described.Plan($"{Variables}{Definitions}{Objective}`constraints`: [{{ `name`: `g`, {keys} }}]", options).Problem;

    private static Problem Stored(string keys) => RunFile.ReadPlan(
        RunFile.Write(Described.Plan($"{Variables}{Objective}`constraints`: [{{ `name`: `g`, {keys} }}]")), ".").Problem;

    private static double Evaluate(Problem problem, double[] point)
    {
        var value = new double[1];
        ((CheapModel)problem.Model).Evaluate(point, new double[1], value);
        return value[0];
    }
}
