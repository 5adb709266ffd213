using System.Text;

namespace Moea.Engine.Tests;

/// <summary>Seeded texts for parsers: samples with a few edits, and now and then pure noise.</summary>
internal static class TextMutations
{
    private static readonly string[] Pieces =
    [
        .. "\"'{}[](),;:.#/\\^*+-=<>!|&%_ \t\n\r\0eE019".Select(letter => letter.ToString()),
        "\uD800", "\uFFFE", "\uFFFD", "\u00A0", "é", "\\u0000", "\\ud800", "null", "true", "nan", "1e999", "-1", "1e18", "0.5",
        "1,234",
        "99999999999999999999", "\"\"", "[]", "{}", "//", "sum(", "if(", "sep=;\n",
    ];

    /// <summary>Feeds the texts to a parser, which must accept some, refuse some, and throw nothing but a clear refusal.</summary>
    public static void Feed(int count, string[] samples, Action<string> parse, string refusalPattern)
    {
        var refused = 0;
        foreach (var text in Of(count, samples))
        {
            var fault = Record.Exception(() => parse(text));
            Assert.True(fault is null or InvalidInputException, $"{text}\n{fault}");
            if (fault is not null)
            {
                Assert.Matches(refusalPattern, fault.Message);
                refused++;
            }
        }

        Assert.InRange(refused, count / 20, count - (count / 50));
    }

    public static IEnumerable<string> Of(int count, params string[] samples)
    {
        var random = new Random(1);
        for (var i = 0; i < count; i++)
        {
            var isNoise = i % 10 == 0;
            var sample = samples[random.Next(samples.Length)];
            var text = new StringBuilder(isNoise ? "" : sample);
            for (var edits = random.Next(1, isNoise ? 40 : 4); edits > 0; edits--)
            {
                var at = random.Next(text.Length + 1);
                var from = random.Next(sample.Length);
                text.Remove(at, isNoise ? 0 : Math.Min(random.Next(4), text.Length - at)).Insert(at, random.Next(8) switch
                {
                    0 => "",
                    1 => sample.Substring(from, random.Next(Math.Min(30, sample.Length - from))),
                    2 => ((char)random.Next(char.MaxValue)).ToString(),
                    _ => Pieces[random.Next(Pieces.Length)],
                });
            }

            yield return text.ToString();
        }
    }
}
