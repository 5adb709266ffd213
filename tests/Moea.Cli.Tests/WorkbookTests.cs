using System.Text;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Spreadsheet;
using DocumentFormat.OpenXml.Validation;
using Moea.Cli.Spreadsheets;
using Moea.Engine;

namespace Moea.Cli.Tests;

public sealed class WorkbookTests : IDisposable
{
    private const string RunFile = """
        {
          "problem": {
            "variables": [
              { "name": "x", "min": 0, "max": 2 },
              { "name": "alloy", "choices": ["=1+1", "007", "TRUE", "_x0041_", "#2"] }
            ],
            "objectives": [{ "name": "@mass", "formula": "x" }, { "name": "cost", "formula": "2 - x" }],
            "constraints": [{ "name": "room", "formula": "x", "max": 2 }]
          },
          "startFrom": "designs.xlsx#Trials", "algorithm": "age-moea-mix", "evaluations": 400, "seed": 1
        }
        """;

    private readonly Sandbox _box = new();

    public WorkbookTests()
    {
        _box.Write("run.json", RunFile);
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Fixtures", "designs.xlsx"), _box.PathOf("designs.xlsx"));
    }

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task A_result_is_a_valid_workbook_of_numbers_and_text_that_reads_back_exactly()
    {
        await _box.OutputAsync("run run.json --id one --out front.xlsx");
        await _box.OutputAsync("export one --out again.xlsx");

        Assert.Equal(await _box.OutputAsync("export one"), await _box.OutputAsync("evaluate run.json --points front.xlsx"));
        Assert.Equal(File.ReadAllBytes(_box.PathOf("front.xlsx")), File.ReadAllBytes(_box.PathOf("again.xlsx")));
        using var document = SpreadsheetDocument.Open(_box.PathOf("front.xlsx"), isEditable: false);
        Assert.Empty(new OpenXmlValidator().Validate(document).Select(error => error.Description));
        var sheet = document.WorkbookPart.WorksheetParts.Single().Worksheet;
        var rows = sheet.Descendants<Row>().Skip(1).Select(row => row.Elements<Cell>().ToList()).ToList();
        Assert.Empty(sheet.Descendants<CellFormula>());
        Assert.All(
            rows, row => Assert.Equal([null, "inlineStr", null, null, null, "b"], row.Select(cell => cell.DataType?.InnerText)));
        Assert.Equal(
            ["#2", "007", "=1+1", "TRUE", "_x005F_x0041_"], rows.Select(row => row[1].InnerText).Distinct()
                .Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task The_sheet_with_the_problems_names_is_read_past_its_title_and_units() => Assert.Equal(
        "x,alloy,'@mass,cost,room,feasible\n0.5,'=1+1,0.5,1.5,0.5,true\n1.125,'007,1.125,0.875,1.125,true\n",
        await _box.OutputAsync("evaluate run.json --points designs.xlsx"));

    [Fact]
    public async Task Where_several_sheets_could_be_meant_a_note_says_which_was_read()
    {
        var exit = await _box.RunAsync("indicators designs.xlsx --ref-point 4,4");

        Assert.Matches(@"Hypervolume +5\n", exit.Output);
        Assert.Contains("designs.xlsx#Trials", exit.Errors);
    }

    [Theory]
    [InlineData("designs.xlsx#Date --columns a,b", "line 3: '2026-01-02 00:00:00' in column 'b' is not a number")]
    [InlineData("designs.xlsx#Formula", "line 2: '=A2*2' in column 'b' is a formula with no saved value")]
    [InlineData("designs.xlsx#Hidden", "no visible sheet 'Hidden'")]
    public async Task What_is_no_value_is_refused_with_its_row(string arguments, string message) =>
        (await _box.RunAsync("indicators " + arguments)).AssertError(2, message);

    [Fact]
    public void A_damaged_workbook_is_refused()
    {
        var whole = File.ReadAllBytes(_box.PathOf("designs.xlsx"));
        var dump = File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Fixtures", "format-1-postgres.zip"));

        Assert.All([whole[..^100], whole[..4], dump], bytes => Assert.Contains(
            "is damaged", Assert.Throws<InvalidInputException>(() => new WorkbookReader().Read(bytes, "book.xlsx")).Message));
    }

    [Fact]
    public void Text_that_xml_cannot_hold_comes_through_and_a_table_that_no_sheet_can_hold_is_refused()
    {
        Assert.Equal(
            ["a\u001B<b>\nc", "NaN"], new WorkbookReader().Read(Convert("why,f\n\"a\u001B<b>\nc\",NaN\n"), "")[0].Rows[1].Cells);
        Assert.Contains(".csv", Assert.Throws<MoeaException>(() => Convert(string.Join(',', Enumerable.Range(0, 16_385)))).Message);

        static byte[] Convert(string csv)
        {
            using var book = new MemoryStream();
            WorkbookWriter.FromCsv(stream => stream.Write(Encoding.UTF8.GetBytes(csv)))(book);
            return book.ToArray();
        }
    }
}
