using System.Text.RegularExpressions;

namespace Moea.Engine.Evaluators.Solvers;

/// <summary>
/// Whether the first number after a marker stands where its value is due. Solvers put numbers into labels and error messages too,
/// so only a few things may come between the two: punctuation, a unit in brackets, a label that ends in = or :, and headings.
/// </summary>
internal static partial class ValuePlace
{
    private const RegexOptions Options =
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace;

    /// <summary>The text after a marker, without the unit or remark in brackets that the value follows, as in [1/s].</summary>
    public static string WithoutUnit(string text) => LeadingUnit().Replace(text, "");

    /// <summary>Whether the value is left out, or something else stands for it.</summary>
    /// <param name="lead">The marker's last character, and all up to the number.</param>
    /// <param name="rest">What follows the number.</param>
    public static bool IsEmpty(string lead, ReadOnlySpan<char> rest)
    {
        var lines = lead.Split('\n');
        return Overflow().IsMatch(lines[0]) || EmptyField().IsMatch(lines[0]) || FailureAfter().IsMatch(rest)
            || (lines.Length > 1 && (lines[..^1].Any(Failure().IsMatch) || Word().IsMatch(lines[^1])
                || (AfterAssignment(lines[0]) is { } gap && (!IsBlank(gap) || LongWord().IsMatch(rest)))));
    }

    /// <summary>What else the number may be, or null if it can only be the value.</summary>
    public static string? Doubt(string lead, ReadOnlySpan<char> rest)
    {
        var line = lead[(lead.LastIndexOf('\n') + 1)..];
        var assigned = AfterAssignment(line);
        var gap = Harmless().Replace(assigned ?? (line.Length == lead.Length && line.Length > 0 ? line[1..] : line), "");
        return Subscript().IsMatch(lead) ? "the value of another quantity"
            : Word().IsMatch(gap) || (assigned is null && EndOfLabel().IsMatch(rest)) ? "part of a remark or a label"
            : (assigned is null ? LoneDash() : Dash()).IsMatch(gap) ? "negative"
            : null;
    }

    private static string? AfterAssignment(string line) => Assignment().Match(line) is { Success: true } last
        ? line[(last.Index + 1)..]
        : null;

    private static bool IsBlank(string gap) => string.IsNullOrWhiteSpace(Harmless().Replace(gap, "").Trim().Trim('(', '['));

    [GeneratedRegex(@"\A[ \t]+[(\[] (?=[^()\[\]\n]*\p{L}) [^()\[\]\n]* [)\]] (?=[ \t]*[-+=:0-9])", Options)]
    private static partial Regex LeadingUnit();

    /// <summary>A row of equals signs is a rule, and no assignment.</summary>
    [GeneratedRegex("(?<!=)[=:](?!=)", RegexOptions.RightToLeft)]
    private static partial Regex Assignment();

    /// <summary>What Fortran and spreadsheets print for a value that is too wide.</summary>
    [GeneratedRegex(@"\*{3}|\#{3}", Options)]
    private static partial Regex Overflow();

    /// <summary>The next assignment or field begins before there has been a value.</summary>
    [GeneratedRegex(@"(?<!=)=[^=]*\p{L}[^=]*= | :[^:]*[,;][^:]*: | ,, | ;;", Options)]
    private static partial Regex EmptyField();

    [GeneratedRegex(
        @"\b(not?|none|null|fail\w*|error|diverg\w*|abort\w*|invalid|undefined|unknown|n/a)\b | \A\S?\s+--?\s*\z", Options)]
    private static partial Regex Failure();

    /// <summary>ngspice repeats a measurement's command, numbers and all, and ends the line with "failed!".</summary>
    [GeneratedRegex(@"\A[^\n]*\b(failed|diverged|aborted|not\ converge\w*)\b", Options)]
    private static partial Regex FailureAfter();

    [GeneratedRegex(@"[\p{L}@\#]", Options)]
    private static partial Regex Word();

    /// <summary>Longer than a unit's symbol, as in "3 warnings".</summary>
    [GeneratedRegex(@"\A[ \t]+\p{L}{5}", Options)]
    private static partial Regex LongWord();

    /// <summary>A unit of one word in brackets, a type's name as in np.float64(, and "is".</summary>
    [GeneratedRegex(@"[(\[][^()\[\]\s]+[)\]] | (?<![\w.])[\w.]+\([(\[]*\z | \A\s+is\b", Options)]
    private static partial Regex Harmless();

    /// <summary>OpenFOAM prints Cl, Cl(f) and Cl(r).</summary>
    [GeneratedRegex(@"\A\w[(\[][^()\[\]\n]*[)\]]", Options)]
    private static partial Regex Subscript();

    /// <summary>The value is yet to come, as in "mode 2: 0.95".</summary>
    [GeneratedRegex(@"\A([^\n=:()\[\]]*[)\]])?[ \t]*(=|:(?![0-9]))", Options)]
    private static partial Regex EndOfLabel();

    [GeneratedRegex(@"[\p{Pd}\u2212]", Options)]
    private static partial Regex Dash();

    /// <summary>Several dashes only lead the eye.</summary>
    [GeneratedRegex(@"(?<![\p{Pd}\u2212]\s?)[\p{Pd}\u2212][\s\p{Sc}]*\z", Options)]
    private static partial Regex LoneDash();
}
