using Moea.Engine.Formats.Tables;

namespace Moea.Engine.Tests.Formats.Tables;

public sealed class FrontFileReadingTests : IDisposable
{
    private const string Designs = "width,mass,cost\n9,1,2\n8,3,4\n";

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("Cost;Mass\n6;5\n", 0)]
    [InlineData("sep=,\ncost,mass\n6,5\n", 0)]
    [InlineData("5 6\n", 0)]
    [InlineData("7 5 6\n", 0)]
    [InlineData("x1,f2,f1\n7,6,5\n", 1)]
    public void A_reference_front_is_matched_by_name_or_else_by_order(string text, int notes)
    {
        var file = Read(Designs, ["mass", "cost"], []);

        Assert.Equal([5, 6], file.ReadAlike(_folder.Write("best.csv", text)));
        Assert.Equal(notes, file.Notes.Count);
    }

    [Theory]
    [InlineData("price,mass\n6,5\n", "no column 'cost'")]
    [InlineData("1 2 3 4\n", "has 4 objective(s)")]
    public void A_reference_front_that_does_not_correspond_is_refused(string text, string message)
    {
        var file = Read(Designs, ["mass", "cost"], []);

        Assert.Contains(message, Assert.Throws<InvalidInputException>(() => file.ReadAlike(_folder.Write("best.csv", text))).Message);
    }

    [Theory]
    [InlineData("mass,2", "mass", "named twice")]
    [InlineData("mass,cost", "width", "Name it in --columns too")]
    [InlineData("mass,cost", "cots", "Did you mean 'cost'?")]
    public void Contradictory_columns_are_refused(string columns, string maximize, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidInputException>(() => Read(Designs, columns.Split(','), [maximize])).Message);

    [Fact]
    public void A_json_result_names_its_own_objectives_and_directions()
    {
        const string Result = """
            {
              "specification": { "problem": { "objectives": [{ "name": "mass", "goal": "min" }, { "name": "load", "goal": "max" }] } },
              "solutions": [{ "width": 9, "mass": 1, "load": 2, "stress": 7, "feasible": false }]
            }
            """;

        var file = Read(Result, [], []);

        Assert.Equal([1, 2], file.Points);
        Assert.Equal([false, true], file.Maximized);
        Assert.Contains("infeasible", Assert.Single(file.Notes));
        Assert.Equal([true, false], Read(Result, ["load", "stress"], []).Maximized);
        Assert.Equal([false], Read(Result, ["mass"], []).Maximized);
    }

    [Theory]
    [InlineData("1 3\n3 1\n\n2 2\n", "4,2")]
    [InlineData("# first\n1 3\n# second\n3 1\n2 2\n\n", "2,4")]
    [InlineData("a,b\n1,3\na,b\n3,1\n2,2\n", "2,4")]
    [InlineData("a,b,note\n1,3,\"two\nlines\"\n3,1,\n", "4")]
    [InlineData("[[1, 3],\n\n[3, 1]]", "4")]
    public void Blank_lines_comments_and_headers_separate_sets(string text, string lengths) =>
        Assert.Equal(lengths, string.Join(',', Read(text, [], []).Sets().Select(set => set.Length)));

    [Fact]
    public void A_history_gives_the_objectives_of_the_evaluations_that_did_not_fail()
    {
        const string History = "island,evaluation,x,a,b,seconds,failure\n1,1,0.5,,,2,no mesh\n1,2,0.1,1,3,2,\n1,3,0.2,3,1,2,\n";

        Assert.All(new string[][] { [], ["a", "b"] }, columns =>
        {
            var file = Read(History, columns, []);

            Assert.Equal([1, 3, 3, 1], Assert.Single(file.Sets()));
            Assert.Contains(file.Notes, note => note.EndsWith("left out: 1 of 3.", StringComparison.Ordinal));
        });
    }

    [Theory]
    [InlineData("cost,head\n1,10\n2,20\n3,30", "--maximize head.")]
    [InlineData("head,cost\n30,3\n20,2\n10,1", "--maximize head.")]
    [InlineData("head,flow\n30,1\n20,2\n10,3", "give --maximize")]
    [InlineData("f1,f2\n1,10\n2,20\n3,30", "--maximize f2.")]
    [InlineData("f1,f2\n3,10\n2,20\n1,30", null)]
    [InlineData("cost,mass\n1,30\n2,20\n3,10", null)]
    public void A_result_with_a_maximised_column_gets_a_hint(string text, string? hint)
    {
        var notes = Read(text, [], []).Notes;

        Assert.Equal(hint is null ? 0 : 1, notes.Count);
        Assert.All(notes, note => Assert.Contains(hint, note));
        Assert.Empty(Read(text, [], ["1"]).Notes);
    }

    [Theory]
    [InlineData("f1,f2,ripple,cost,feasible\n1,2,3,4,true\n2,1,4,3,true", 1)]
    [InlineData("x1,f1,f2,g1,feasible\n0,1,2,0,true\n1,2,1,0,true", 0)]
    public void Variables_that_are_named_like_objectives_get_a_hint(string text, int notes) =>
        Assert.Equal(notes, Read(text, [], []).Notes.Count(note => note.EndsWith("give --columns.", StringComparison.Ordinal)));

    private FrontFile Read(string text, string[] columns, string[] maximize) =>
        FrontFile.Read(_folder.Write("front", text), columns, maximize);
}
