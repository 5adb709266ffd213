using System.Globalization;
using System.Text;
using Moea.Engine.Evaluators.Solvers;
using Moea.Engine.Problems;

namespace Moea.Engine.Tests.Evaluators.Solvers;

public class TemplateTests
{
    private static readonly Variable[] Variables =
        [Variable.Real("größe", -1e9, 1e9), Variable.Integer("n", 0, 1e6), Variable.Choice("alloy", ["iron", "$(x) {{n}}"])];

    [Theory]
    [InlineData("{{größe}} {{ n }} {{alloy}} {{evaluation}}", "0.1 12 $(x) {{n}} 7")]
    [InlineData("""{"a":{{n}}} {{{n}}} {n} }}""", """{"a":12} {12} {n} }}""")]
    [InlineData("""m = {{"{{"}}1, 2}, {3, {{n}}}}""", "m = {{1, 2}, {3, 12}}")]
    [InlineData("GRID{{n:4}}{{größe:8}}{{evaluation:2}}", "GRID  12     0.1 7")]
    public void Placeholders_are_replaced_once_and_all_else_stays(string text, string filled) =>
        Assert.Equal(filled, Read(text).FillWord([0.1, 12, 1], 7));

    [Theory]
    [InlineData(5, 8, "      5.")]
    [InlineData(1.0 / 3, 8, "0.333333")]
    [InlineData(-123456789, 8, "-1.23E+8")]
    [InlineData(1.23456789e-7, 8, "1.235E-7")]
    [InlineData(9.9999999, 4, " 10.")]
    [InlineData(1.0 / 3, 20, "  0.3333333333333333")]
    public void A_fixed_width_holds_as_many_digits_as_fit(double value, int width, string filled) =>
        Assert.Equal(filled, Template.OfWord("{{x:" + width + "}}", [Variable.Real("x", 0, 10)]).FillWord([value], 1));

    [Fact]
    public void A_width_that_would_merge_different_designs_is_refused()
    {
        var narrow = Variable.Real("x", 1000, 1001);

        Assert.Contains(
            "would become 1000.", Assert.Throws<InvalidInputException>(() => Template.OfWord("{{x:6}}", [narrow])).Message);
        Assert.Equal("1000.5", Template.OfWord("{{x:6}}", [narrow with { Step = 0.5 }]).FillWord([1000.5], 1));
    }

    [Fact]
    public void A_value_is_never_cut_to_fit() => Assert.StartsWith(
        "The value 12345 of 'n' does not fit 4", Assert.Throws<MoeaException>(() => Read("{{n:4}}").Fill([0, 12345, 0], 1)).Message);

    [Theory]
    [InlineData("a\n{{aloy}}", "deck, line 2: The placeholder '{{aloy}}' names no variable. Did you mean 'alloy'?")]
    [InlineData("{{n} {{n}}", "deck, line 1: The placeholder '{{n}' is not closed.")]
    [InlineData("{{n:.3f}}", "deck, line 1: The placeholder '{{n:.3f}}' has no valid width.")]
    [InlineData("abc\0def {{n}}", "deck is not text.")]
    public void A_wrong_placeholder_is_named_with_its_line(string text, string message) =>
        Assert.StartsWith(message, Assert.Throws<InvalidInputException>(() => Read(text)).Message);

    [Fact]
    public void A_template_gives_the_same_file_however_it_was_saved()
    {
        const string Text = "* Träger bei 20 °C\nw = {{größe}}\nend\n";
        Assert.All(Savings.Of(Text), bytes => Assert.Equal(
            Encoding.UTF8.GetBytes("* Träger bei 20 °C\nw = 2.5\nend\n".ReplaceLineEndings()),
            Template.Read(bytes, "deck", Variables).Fill([2.5, 0, 0], 1)));
    }

    [Fact]
    public void A_code_page_that_cannot_be_told_keeps_its_bytes()
    {
        var cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251)!;
        Assert.Equal(
            cyrillic.GetBytes("Сталь 3"), Template.Read(cyrillic.GetBytes("Сталь {{n}}"), "deck", Variables).Fill([0, 3, 0], 1));
    }

    [Fact]
    public void Any_value_between_any_texts_reads_back_exactly()
    {
        var random = new Random(1);
        var texts = TextMutations.Of(500, "GRID 1 {x} } $HOME \\n %s");
        foreach (var noise in texts.Where(text => !text.Contains("{{", StringComparison.Ordinal)))
        {
            var value = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-200, 200));
            var around = Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(noise));
            var filled = Template.OfWord(around + "{{größe}}" + around, Variables).FillWord([value, 0, 0], 1);

            Assert.Equal((around, around), (filled[..around.Length], filled[^around.Length..]));
            Assert.Equal(value, double.Parse(filled[around.Length..^around.Length], CultureInfo.InvariantCulture));

            var field = Read("{{größe:16}}").FillWord([value, 0, 0], 1);
            Assert.Equal((16, true), (field.Length, field.Contains('.', StringComparison.Ordinal)));
            Assert.Equal(1, double.Parse(field, CultureInfo.InvariantCulture) / value, 1e-8);
        }
    }

    [Fact]
    public void Arbitrary_text_is_a_template_or_is_clearly_refused() => TextMutations.Feed(
        1500, ["w = {{größe}}\nn = {{n:8}} {{\"{{\"}}\n{{alloy}} {{evaluation}}"], text => Read(text), @"^deck[^\p{Cc}]{10,600}$");

    private static Template Read(string text) => Template.Read(Encoding.UTF8.GetBytes(text), "deck", Variables);
}
