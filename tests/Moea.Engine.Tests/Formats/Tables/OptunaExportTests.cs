using Moea.Engine.Evaluators.Commands;
using Moea.Engine.Formats.RunFiles;
using Moea.Engine.Formats.Tables;
using Moea.Engine.Problems;

namespace Moea.Engine.Tests.Formats.Tables;

public sealed class OptunaExportTests : IDisposable
{
    /// <summary>Two of its names are those of Optuna's own columns.</summary>
    private static readonly Problem Pump = new(
        [Variable.Real("number", 0, 9), Variable.Choice("material", ["steel", "bronze"])],
        [new Objective("cost"), new Objective("duration")],
        [],
        new CommandModel(["model"], null));

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("""
        ,number,values_0,values_1,datetime_start,duration,params_material,params_number,system_attrs_nsga2:generation,state
        0,0,1.5,20,2026-01-01 10:00:00.5,0 days 00:00:01,steel,0.25,0,COMPLETE
        1,1,,,2026-01-01 10:00:02.5,0 days 00:00:01,bronze,3,0,FAIL
        2,2,,,2026-01-01 10:00:04.5,,steel,4,0,RUNNING
        3,3,,,,,,,,WAITING
        """)]
    [InlineData("""
        number,values_duration,values_cost,duration,params_material,params_number,user_attrs_cost,state
        0,20,1.5,0 days 00:00:01,steel,0.25,99,COMPLETE
        1,,,0 days 00:00:01,bronze,3,,FAIL
        2,,,0 days 00:00:01,steel,4,,PRUNED
        """)]
    [InlineData("""
        STATE,PARAMS_MATERIAL,PARAMS_NUMBER,VALUES_1,VALUES_0,NUMBER,
        COMPLETE,steel,0.25,20,1.5,0,0
        FAIL,bronze,3,,,1,1
        RUNNING,steel,4,,,2,2
        """)]
    [InlineData("""
        Number,State,Objective 0,Objective 1,Param material,Param number
        0,COMPLETE,1.5,20,steel,0.25
        1,FAIL,,,bronze,3
        2,RUNNING,,,steel,4
        """)]
    [InlineData("""
        [{"number": 0, "values": [1.5, 20], "params": {"number": 0.25, "material": "steel"}, "state": "COMPLETE"},
         {"number": 1, "values": [null, null], "params": {"number": 3, "material": "bronze"}, "state": "FAIL"},
         {"number": 2, "values": null, "params": {"number": 4, "material": "steel"}, "state": "RUNNING"}]
        """)]
    public void Every_kind_of_export_gives_its_points_values_and_states(string text)
    {
        var table = PointFile.Open(_folder.Write("trials", text), Pump);

        Assert.Equal([[0.25, 0], [3, 1], [4, 0]], PointFile.Read(table, Pump));
        Assert.Equal([RowState.Finished, RowState.Failed, RowState.Unfinished], table.Rows.Select(table.StateOf));
        Assert.Equal(
            [1.5, 20, double.NaN, double.NaN, double.NaN, double.NaN],
            table.NumbersOrNaN([table.ObjectiveColumn(Pump, 0).Value, table.ObjectiveColumn(Pump, 1).Value]));
    }

    [Fact]
    public void A_formula_gives_the_constraint_that_an_export_to_reuse_lacks()
    {
        var run = _folder.Write("run.json", """
            {
              "problem": {
                "variables": [{ "name": "x", "min": 0, "max": 9 }],
                "objectives": [{ "name": "cost", "formula": "x" }],
                "constraints": [{ "name": "tip", "max": 9, "formula": "2 * x" }]
              }
            }
            """);
        var trials = _folder.Write("trials", "number,value,params_x,state\n0,3,3,COMPLETE\n1,,4,FAIL\n2,10,10,COMPLETE");

        Assert.Equal(
            [[3, 3, 6], [4, double.NaN, double.NaN], [10, 10, double.NaN]], ReuseFile.Read(trials, Problem.Load(run).Problem));
    }

    [Fact]
    public void Reused_rows_are_held_to_todays_conditions_and_outdated_values_and_skipped_start_points_are_named()
    {
        _folder.Write("old.csv", "x,cost,small,feasible\n2,2.001,0,true\n5,4,0,true\n");
        var plan = RunFile.Read(_folder.Write("run.json", """
            {
              "problem": {
                "variables": [{ "name": "x", "min": 0, "max": 9 }],
                "objectives": [{ "name": "cost", "formula": "x" }],
                "constraints": [{ "name": "small", "formula": "x <= 3" }]
              },
              "reuse": "old.csv", "startFrom": "old.csv"
            }
            """)).ToPlan();

        Assert.Equal([true, false], Enumerable.Range(0, 2).Select(plan.Reused.Solutions.IsFeasible));
        Assert.Equal([2.001, 4], plan.Reused.Rows.Select(row => row[1]));
        Assert.Contains(plan.Notes, note => note.StartsWith("In 1 of the 2 rows", StringComparison.Ordinal));
        Assert.Contains(plan.Notes, note => note.StartsWith("Left out 2 of 2 start points, whose", StringComparison.Ordinal));
    }

    [Fact]
    public void Values_of_another_number_of_objectives_are_refused()
    {
        var table = PointFile.Open(_folder.Write("trials", "value,params_material,params_number,state\n1,steel,2,COMPLETE"), Pump);

        Assert.Contains("have 1 value(s)", Assert.Throws<InvalidInputException>(() => table.ObjectiveColumn(Pump, 0)).Message);
    }
}
