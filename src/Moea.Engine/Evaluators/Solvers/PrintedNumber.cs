using System.Text.RegularExpressions;
using Moea.Engine.Core;

namespace Moea.Engine.Evaluators.Solvers;

/// <summary>A value from a solver's output, which may be NaN, or the reason why there is none.</summary>
internal sealed record Extracted(double? Value, string Complaint = "")
{
    public static Extracted Refused(string complaint) => new(null, complaint);
}

/// <summary>Finds a number in running text. Whatever could be read in two ways, or is only part of a value, is refused.</summary>
internal static partial class PrintedNumber
{
    private const string UsePattern = "If the number alone is meant, read it with a 'pattern'.";

    /// <summary>The first number in the text.</summary>
    /// <param name="text">What follows the marker.</param>
    /// <param name="marker">The text before it, which tells whether a value is due on the same line.</param>
    /// <param name="mark">The decimal mark, if the user has named it.</param>
    public static Extracted First(string text, string marker, DecimalMark? mark)
    {
        var line = Quoting.Quote((marker + text.Split('\n', 2)[0]).Trim());
        text = ValuePlace.WithoutUnit(text);
        var match = Number().Match(text);
        var lead = (marker.TrimEnd() is [.., var last] ? last : ' ') + text[..match.Index];
        var rest = text.AsSpan(match.Index + match.Length);
        if (!match.Success || ValuePlace.IsEmpty(lead, rest))
        {
            return Extracted.Refused($"There is no number in {line}.");
        }

        if (ValuePlace.Doubt(lead, rest) is { } doubt)
        {
            return Extracted.Refused(
                $"{Quoting.Quote(match.Value)} may be {doubt} in {line}. "
                + "If it is the value, end 'after' just before it, or use a 'pattern'.");
        }

        var isInList = lead.EndsWith(',') || CsvHeader().IsMatch(lead);
        var read = ValueOf(match, rest, mark ?? (isInList ? DecimalMark.Point : null), isInList);
        return read.Value is null ? Extracted.Refused($"{read.Complaint} The line is {line}.") : read;
    }

    private static Extracted ValueOf(Match match, ReadOnlySpan<char> rest, DecimalMark? mark, bool isInList)
    {
        if (match.Groups["special"].Success)
        {
            return new Extracted(Numerals.ReadPlain(match.Value) ?? double.NaN);
        }

        var digits = match.Groups["digits"].Value;
        var (asPoint, asComma) = (Read(digits, DecimalMark.Point), Read(digits, DecimalMark.Comma));
        var endsAtComma = mark != DecimalMark.Comma && (isInList || (asPoint is null && (mark is not null || asComma is null)));
        if (endsAtComma && digits.Split(',') is [{ Length: > 0 } first, _, ..])
        {
            return Numerals.ReadPlain(match.Groups["sign"].Value + first) is { } field ? new Extracted(field) : NoNumber();
        }

        // Thousands are not separated before an exponent.
        asPoint = match.Groups["exponent"].Success && asComma is not null && !digits.Contains('.', StringComparison.Ordinal)
            ? asComma
            : asPoint;
        if (mark is null && digits.Contains(',', StringComparison.Ordinal)
            && asPoint is not null && asComma is not null && asPoint != asComma)
        {
            return Extracted.Refused(
                $"The comma in {Quoting.Quote(match.Value)} may be a decimal mark or separate thousands. "
                + "Set 'decimal' to \"comma\" or \"point\" where the value is read.");
        }

        var value = mark switch { DecimalMark.Point => asPoint, DecimalMark.Comma => asComma, _ => asPoint ?? asComma };
        return value is null ? NoNumber()
            : Continuation().IsMatch(rest) ? Extracted.Refused(
                $"The number {Quoting.Quote(match.Value)} goes on with {Quoting.Quote(rest[..1].ToString())}, which may change its "
                + $"value. {UsePattern}")
            : new Extracted(value);

        Extracted NoNumber() => Extracted.Refused($"{Quoting.Quote(match.Value)} is not a number. {UsePattern}");

        // The exponent joins the digits as text, since multiplying by a power of ten would round a second time.
        double? Read(string mantissa, DecimalMark with) => Numerals.Read(mantissa, with) is null ? null : Numerals.ReadPlain(
            match.Groups["sign"].Value
            + string.Concat(mantissa.Where(letter => char.IsAsciiDigit(letter) || letter == (with == DecimalMark.Point ? '.' : ',')))
                .Replace(',', '.')
            + (match.Groups["exponent"].Success ? "e" + match.Groups["exponent"].Value.Trim() : ""));
    }

    /// <summary>
    /// Digits that continue a word or are a unit's power, as in m3, m^2 and s-1, are no number. Fortran writes D or Q for E, a
    /// blank for its plus, and no letter before three digits.
    /// </summary>
    [GeneratedRegex(
        """
        (?<![A-Za-z0-9_])(?<special>[-+\u2212]?(1\.\#(ind|inf|[qs]nan)0*|([qs]?nan[qs]?|inf(inity)?|∞)(?![A-Za-z0-9_])))
        |
        ((?<![\^]|[A-Za-z]\*\*)(?!(?<=[A-Za-z])[-+][0-9](?![.,]?[0-9]))(?<sign>[-+\u2212])
          | (?<![A-Za-z0-9_^]|[A-Za-z]\*\*|[A-Za-z0-9]\.|[A-Za-z^*][-+]|\.(?=\.)))
        (?<digits>(?>\.?[0-9]+([.,'’\u00A0\u202F\u2009][0-9]+)*(\.(?=[EDQ][-+0-9]))?))
        ( ([EDQ]|\ ?[×x*·]\ ?10(\^|\*\*)|\*\^)(?<exponent>[-+\u2212]?[0-9]+)
          | [ED](?<exponent>\ [0-9]{2})(?![0-9.])
          | (?<=\.[0-9]+)(?<exponent>[-+][1-3][0-9]{2})(?![0-9.]) )?
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex Number();

    [GeneratedRegex(@"\A[^\n;\t]*,[^\s][^\n;\t]*\n")]
    private static partial Regex CsvHeader();

    /// <summary>What makes the digits before it only a part of the value.</summary>
    [GeneratedRegex(
        """
        \A( ([fpnuµμmkMG]|[Mm]eg|MEG)(?![\p{L}0-9/^²³]) | [pnuµμkMR][0-9]     # a scale factor, as in SPICE or in 4k7
          | [:/_][0-9] | (d|h|min)\ ?[0-9]                                    # a time, a date, a fraction, grouped digits
          | [xX][0-9a-fA-F]                                                   # hexadecimal digits
          | \ ?[×·x*]\ ?10 | \ [EeD][-+][0-9]                                 # a power that stands apart
          | [-+][0-9.]+([eE][-+]?[0-9]+)?[ij]\b )                             # an imaginary part
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Continuation();
}
