using System.Globalization;
using Moea.Engine.Core;
using Moea.Engine.Evaluators.Solvers;

namespace Moea.Engine.Tests.Evaluators.Solvers;

public class ReadingTests
{
    private static readonly ValueReader Mass = After("MASS");

    [Theory]
    [InlineData("MASS = 1\nMASS = 2.5 kg, 7", 2.5)]
    [InlineData("MASS=-1.5D+03", -1500)]
    [InlineData("MASS 15d2", 1500)]
    [InlineData("MASS .15Q+4", 1500)]
    [InlineData("MASS 15.E2", 1500)]
    [InlineData("MASS 0.15E 04", 1500)]
    [InlineData("MASS 0.15-100", 0.15e-100)]
    [InlineData("MASS-1.5E+00-2.5E-01", -1.5)]
    [InlineData("MASS = \u22121.5 × 10^3", -1500)]
    [InlineData("MASS = 12,5", 12.5)]
    [InlineData("MASS = 1,234E+03", 1234)]
    [InlineData("MASS = 0,125", 0.125)]
    [InlineData("MASS = 1.234,5", 1234.5)]
    [InlineData("MASS = 1,234.5", 1234.5)]
    [InlineData("MASS = 1'234.5", 1234.5)]
    [InlineData("MASS = 1.5,2.5E+03", 1.5)]
    [InlineData("MASS = 12 500", 12)]
    [InlineData("MASS = 12, SAG = 5.", 12)]
    [InlineData("MASS,12,5", 12)]
    [InlineData("MASS;12,5;3", 12.5)]
    [InlineData("MASS,SAG\n12,5\n", 12)]
    [InlineData("MASS (kg/m3, m^2, m**2, s-1, m^-2): 4kg", 4)]
    [InlineData("MASS......12", 12)]
    [InlineData("{\"MASS\": 1e-3, \"n\": 2}", 0.001)]
    [InlineData("MASS =\n   12.5\n", 12.5)]
    [InlineData("=== MASS ===\n  ------\n  12.5\n", 12.5)]
    [InlineData("MASS = 3\nBIOMASS = 4\nMASS2 = 5\nMASSIVE 6", 3)]
    [InlineData("MASS = np.float64(1.5)", 1.5)]
    [InlineData("MASS = [kg] $1.5", 1.5)]
    [InlineData("MASS is 1.5", 1.5)]
    [InlineData("MASS of the beam = 1.5", 1.5)]
    [InlineData("MASS [1/s] 0.3", 0.3)]
    [InlineData("MASS (10^6 kg): 250", 250)]
    [InlineData("MASS (node 17) = 0.95", 0.95)]
    [InlineData("MASS (1.5 kg)\n7", 1.5)]
    [InlineData("MASS   SAG\n kg    mm\n 1.5   2", 1.5)]
    [InlineData("MASS = [\n  1.5 kg", 1.5)]
    [InlineData("MASS -> 1.5", 1.5)]
    [InlineData("MASS ---- 1.5", 1.5)]
    [InlineData("MASS 1.5 SAG = 2", 1.5)]
    [InlineData("MASS = NaN\n5", double.NaN)]
    [InlineData("MASS = -1.#IND00", double.NaN)]
    [InlineData("MASS = -Infinity 5", double.NegativeInfinity)]
    public void The_first_number_after_the_last_marker_is_read_in_any_spelling(string text, double value) =>
        Assert.Equal(new Extracted(value), Mass.Read(text));

    [Theory]
    [InlineData("MASS = 1\nMASS =", "no number in 'MASS ='")]
    [InlineData("MASS = ******** SAG = 5", "no number")]
    [InlineData("MASS = failed\n12 iterations", "no number")]
    [InlineData("MASS: n/a\nSAG: 5", "no number")]
    [InlineData("MASS =\nSAG = 5", "no number")]
    [InlineData("MASS = failed, SAG = 5", "no number")]
    [InlineData("MASS =    SAG = 5", "no number")]
    [InlineData("MASS,,5", "no number")]
    [InlineData("MASS = not converged after 200 iterations", "'200' may be part of a remark")]
    [InlineData("MASS: code 3", "part of a remark")]
    [InlineData("MASS failed in step 3", "part of a remark")]
    [InlineData(" meas ac MASS when vdb(out)=-3 failed!", "no number")]
    [InlineData("MASS did not converge\n200", "no number")]
    [InlineData("MASS could be wrong\nExecutionTime = 12.3 s", "no number")]
    [InlineData("MASS None\n2", "no number")]
    [InlineData("MASS --\n2", "no number")]
    [InlineData("MASS\nSAG 2", "no number")]
    [InlineData("MASS:\nSAG: 2", "no number")]
    [InlineData("MASS = (out of range)\n200", "no number")]
    [InlineData("MASS = []\n3 warnings", "no number")]
    [InlineData("MASS: 0.5\nMASS(f): 0.3", "another quantity")]
    [InlineData("MASS for set EALL and time 0.1E+01\n\n 8.0E+03", "or a label")]
    [InlineData("MASS at 5 deg = 0.95", "or a label")]
    [InlineData("MASS @ 1kHz = 20.5", "or a label")]
    [InlineData("MASS 2 = 20.5", "or a label")]
    [InlineData("MASS = \u20131.5", "may be negative")]
    [InlineData("MASS: -$12.50", "may be negative")]
    [InlineData("MASS - 12", "may be negative")]
    [InlineData("MASS = (1.5+2.3j)", "goes on with")]
    [InlineData("MASS = 4k7", "goes on with")]
    [InlineData("MASS = 1_000.5", "goes on with")]
    [InlineData("MASS = 1.5 x 10-3", "goes on with")]
    [InlineData("MASS = 1h 30m", "goes on with")]
    [InlineData("MASS of part 2: 0.95", "or a label")]
    [InlineData("MASS = - 1.5", "may be negative")]
    [InlineData("MASS 1.5 E-03", "goes on with")]
    [InlineData("MASS = 1,234", "'decimal'")]
    [InlineData("MASS = 1.5k", "goes on with 'k'")]
    [InlineData("MASS = 0x1.8p3", "goes on with 'x'")]
    [InlineData("MASS = 3/4", "goes on with '/'")]
    [InlineData("MASS = 1.2.3", "'1.2.3' is not a number")]
    public void What_might_be_another_value_is_refused(string text, string complaint) =>
        Assert.Contains(complaint, Mass.Read(text)!.Complaint);

    [Fact]
    public void A_named_decimal_mark_settles_a_doubt()
    {
        Assert.Equal(1.234, After("MASS", DecimalMark.Comma).Read("MASS 1,234")!.Value);
        Assert.Equal(1234, After("MASS", DecimalMark.Comma).Read("MASS 1.234")!.Value);
        Assert.Equal(1234, After("MASS", DecimalMark.Point).Read("MASS 1,234")!.Value);
        Assert.Equal(12, After("MASS", DecimalMark.Point).Read("MASS 12,5")!.Value);
    }

    [Fact]
    public void Blanks_in_a_marker_match_any_blanks_and_its_signs_are_plain_text() =>
        Assert.Equal(2, After("v(out) [V] =").Read("v(out)\t[V]   = 2")!.Value);

    [Theory]
    [InlineData(@"sag\s+(\S+)", "sag 1\nsag 2.5D0,\nend", 2.5)]
    [InlineData(@"^ *\d+ +(\S+)$", " 1 0.5\n 2 0.25\ndone\n", 0.25)]
    [InlineData(@"(?<=sag )([\d ]+,\d+)", "sag 1 234,5", 1234.5)]
    [InlineData(@"(\d+)k", "sag 15k", 15)]
    [InlineData(null, "  2,5\n", 2.5)]
    public void A_pattern_gives_the_first_group_of_its_last_match(string? pattern, string text, double value) =>
        Assert.Equal(value, new ValueReader(new Reading("sag", "out", null, pattern)).Read(text)!.Value);

    [Fact]
    public void A_pattern_that_would_backtrack_for_ever_ends()
    {
        var text = new string('1', 5000) + "!\n";
        Assert.Null(Hasty(@"^(\d+)+$").Read(text));
        Assert.Equal(25, Hasty(@"^(\d+)+$").Read(text + "25\n")!.Value);
        Assert.Contains("of 'sag' takes too long", Assert.Throws<MoeaException>(() => Hasty(@"^(?=1)(1+|2?1)+$").Read(text)).Message);

        static ValueReader Hasty(string pattern) => new(new Reading("sag", null, null, pattern), TimeSpan.FromMilliseconds(200));
    }

    [Fact]
    public void Any_number_in_any_spelling_reads_back_exactly()
    {
        var random = new Random(1);
        string[] before = [" = ", "=", ": ", " ", "\t", " (kg) ... ", "\n  ", ";"];
        string[] behind = ["", "\n7", " kg", "kg", ", 7", ".", ";7"];
        for (var i = 0; i < 3000; i++)
        {
            var value = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(2) == 0 ? random.Next(-300, 300) : random.Next(-3, 9));
            var spelt = value.ToString(random.Next(2) == 0 ? "R" : "E16", CultureInfo.InvariantCulture)
                .Replace('E', "EeDd"[random.Next(4)]).Replace('.', ".,"[random.Next(2)]).Replace('-', "-\u2212"[random.Next(2)]);
            var text = $"MASS 1\nx 2 MASS{before[random.Next(before.Length)]}{spelt}{behind[random.Next(behind.Length)]}";
            Assert.True(Mass.Read(text)!.Value == value, text);
        }
    }

    [Fact]
    public void Arbitrary_output_gives_a_value_or_a_short_complaint() => TextMutations.Feed(
        3000,
        ["step 1\nMASS = 1.5D+03 kg\n", "MASS,SAG\n1,234.5,2\n"],
        text => _ = Mass.Read(text) is var read && read?.Value is null
            ? throw new InvalidInputException(read?.Complaint ?? Mass.NotFound)
            : read,
        @"^[^\p{Cc}]{10,400}$");

    [Fact]
    public void A_value_is_found_anywhere_in_a_large_file_however_that_is_saved()
    {
        using var folder = new TemporaryFolder();
        var (reader, random) = (After("Größe ="), new Random(1));
        foreach (var lines in Enumerable.Range(0, 6).Select(_ => random.Next(400)))
        {
            var text = "Größe = 1\n" + Filler(lines) + "Größe =\n 12345.678\n" + Filler(400 - lines);
            Assert.All(Savings.Of(text), bytes => Assert.Equal(
                12345.678,
                new OutputText(folder.Write("out", bytes), ["Größe"], pieceBytes: 4096).FromEnd
                    .Select(piece => reader.Read(piece)).First(read => read is not null)!.Value));
        }

        static string Filler(int lines) => string.Concat(Enumerable.Repeat("iteration 99 of 100\n", lines));
    }

    [Fact]
    public void Colours_and_stray_bytes_do_not_change_a_value()
    {
        using var folder = new TemporaryFolder();
        var file = folder.Write("out", [0xB5, 0, .. "\n\e[1mGröße\e[0m = \e[32m12.5\e[0m\n"u8]);
        Assert.Equal(12.5, After("Größe =").Read(new OutputText(file, ["Größe"]).FromEnd.Single())!.Value);
    }

    private static ValueReader After(string marker, DecimalMark? mark = null) => new(new Reading("mass", null, marker, null, mark));
}
