using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Moea.Engine.Core;
using Moea.Engine.Core.Numerics;
using Moea.Engine.Problems;

namespace Moea.Engine.Evaluators.Solvers;

/// <summary>A text with placeholders: <c>{{name}}</c>, <c>{{name:10}}</c> for a fixed width, and <c>{{evaluation}}</c>.</summary>
internal sealed partial class Template
{
    public const string EvaluationName = "evaluation";

    private const string Escape = "{{\"{{\"}}";
    private const int MaxWidth = 100;

    private readonly IReadOnlyList<Variable> _variables;
    private readonly List<(byte[] Text, Placeholder? Then)> _parts = [];

    private Template(IReadOnlyList<Variable> variables) => _variables = variables;

    /// <summary>The indices of the variables that it shows.</summary>
    public IEnumerable<int> Variables => _parts.Select(part => part.Then?.Variable).OfType<int>();

    /// <summary>
    /// Reads a file's bytes. It will be written as UTF-8 with this system's line ends, but a legacy code page that cannot be told
    /// keeps its bytes.
    /// </summary>
    /// <exception cref="InvalidInputException">It is no text, or a placeholder is wrong.</exception>
    public static Template Read(byte[] bytes, string source, IReadOnlyList<Variable> variables)
    {
        var text = TextDecoding.Decode(bytes, variables.Select(variable => variable.Name));
        if (text.Contains('\0', StringComparison.Ordinal))
        {
            throw new InvalidInputException($"{source} is not text. Give a text file, and list other files under 'files'.");
        }

        var keepsBytes = text.Contains(TextDecoding.Unknown, StringComparison.Ordinal)
            && !TextDecoding.IsUtf8(bytes) && TextDecoding.FindWideEncoding(bytes) is null;
        text = keepsBytes ? TextDecoding.Tidy(Encoding.Latin1.GetString(bytes)) : text;
        return Parse(
            text.Replace("\n", Environment.NewLine, StringComparison.Ordinal),
            at => FormattableString.Invariant($"{source}, line {at}"),
            variables,
            keepsBytes ? Encoding.Latin1 : Encoding.UTF8);
    }

    /// <summary>Reads one word of a command.</summary>
    public static Template OfWord(string word, IReadOnlyList<Variable> variables) =>
        Parse(word, _ => $"The word {Quoting.Quote(word)} of 'command'", variables, Encoding.UTF8);

    /// <exception cref="MoeaException">A value does not fit its width.</exception>
    public byte[] Fill(double[] point, long number)
    {
        var bytes = new List<byte>();
        foreach (var (text, placeholder) in _parts)
        {
            bytes.AddRange(text);
            bytes.AddRange(placeholder is null ? [] : Encoding.UTF8.GetBytes(Format(placeholder, point, number)));
        }

        return [.. bytes];
    }

    public string FillWord(double[] point, long number) => Encoding.UTF8.GetString(Fill(point, number));

    private static Template Parse(string text, Func<int, string> placeOfLine, IReadOnlyList<Variable> variables, Encoding encoding)
    {
        var indices = variables.Index().ToDictionary(variable => variable.Item.Name, variable => variable.Index);
        var template = new Template(variables);
        var done = 0;
        foreach (Match match in Braces().Matches(text))
        {
            var (inside, isClosed) = (match.Groups["inside"].Value.Trim(), match.Groups["close"].Length == 2);
            var placeholder = match.Value == Escape ? null : Find(inside, indices);
            if (match.Value == Escape || (placeholder is not null && isClosed))
            {
                if (placeholder is ({ } index, > 0 and var width) && FindCoarseRounding(variables[index], width) is { } rounding)
                {
                    throw Refusal(match, $"is too narrow: {rounding}. Widen it, or give the variable a 'step' that fits.");
                }

                template._parts.Add((encoding.GetBytes(text[done..match.Index] + (placeholder is null ? "{{" : "")), placeholder));
                done = match.Index + match.Length;
            }
            else if (isClosed || placeholder is not null)
            {
                var fault = !isClosed ? "is not closed. End it with }}"
                    : indices.ContainsKey(inside.Split(':')[0].Trim())
                        ? $"has no valid width. Give 1 to {MaxWidth}, as in {{{{x:10}}}}"
                    : $"names no variable.{Spelling.Suggest(inside, indices.Keys)} "
                        + $"The names are {Quoting.List(indices.Keys)} and {EvaluationName}";
                throw Refusal(match, $"{fault}. For two braces that are no placeholder, write {Escape}.");
            }
        }

        template._parts.Add((encoding.GetBytes(text[done..]), null));
        return template;

        InvalidInputException Refusal(Match match, string fault) =>
            new($"{placeOfLine(text.AsSpan(0, match.Index).Count('\n') + 1)}: The placeholder {Quoting.Quote(match.Value)} {fault}");
    }

    private static Placeholder? Find(string inside, Dictionary<string, int> indices)
    {
        var colon = inside.LastIndexOf(':');
        return Named(inside, 0)
            ?? (colon > 0 && int.TryParse(inside.AsSpan(colon + 1), CultureInfo.InvariantCulture, out var width)
                && width is >= 1 and <= MaxWidth ? Named(inside[..colon].Trim(), width) : null);

        Placeholder? Named(string name, int width) => indices.TryGetValue(name, out var index) ? new Placeholder(index, width)
            : name == EvaluationName ? new Placeholder(null, width)
            : null;
    }

    /// <summary>A value that the width would turn into another design's, described; null if there is none.</summary>
    private static string? FindCoarseRounding(Variable variable, int width)
    {
        const int Samples = 37;
        return (
            from k in Enumerable.Range(0, variable.Kind == VariableKind.Real ? Samples + 1 : 0)
            let above = variable.IsLog
                ? variable.Min * (VectorMath.Pow(variable.Max / variable.Min, k / (double)Samples) - 1)
                : (variable.Max - variable.Min) * k / Samples
            let value = variable.Min + (variable.Step is { } step ? Math.Floor(above / step) * step : above)
            let text = FitReal(value, width)
            where !variable.IsNear(double.Parse(text, CultureInfo.InvariantCulture), value)
            select FormattableString.Invariant($"{value:G8} would become {text}")).FirstOrDefault();
    }

    /// <summary>The most exact text that fits. It has a decimal point, without which Fortran's F format scales a number.</summary>
    private static string FitReal(double value, int width)
    {
        const int MaxDigits = 17;
        var exact = value.ToString(CultureInfo.InvariantCulture);
        var rounded = Enumerable.Range(0, MaxDigits).Select(count => "0." + new string('#', count))
            .SelectMany(format => new[] { format, format + "E+0" })
            .Select(format => value.ToString(format, CultureInfo.InvariantCulture));
        return rounded.Prepend(exact).Select(WithPoint)
            .Where(text => text.Length <= width)
            .DefaultIfEmpty(WithPoint(exact))
            .MinBy(text => Math.Abs(Parsed(text) - value))!;

        static double Parsed(string text) => double.Parse(text, CultureInfo.InvariantCulture);

        static string WithPoint(string text) => text.Contains('.', StringComparison.Ordinal) ? text
            : text.Insert(text.IndexOf('E', StringComparison.Ordinal) is var at and >= 0 ? at : text.Length, ".");
    }

    /// <summary>The innermost pair of opening braces, so that <c>{{{x}}}</c> is a value in braces.</summary>
    [GeneratedRegex("""\{\{"\{\{"\}\}|\{\{(?!\{)(?<inside>[^{}\r\n]*)(?<close>\}{0,2})""", RegexOptions.ExplicitCapture)]
    private static partial Regex Braces();

    private string Format(Placeholder placeholder, double[] point, long number)
    {
        var (index, width) = placeholder;
        var text = index is not { } j ? number.ToString(CultureInfo.InvariantCulture)
            : width > 0 && _variables[j].Kind == VariableKind.Real ? FitReal(point[j], width)
            : _variables[j].Format(point[j]);
        return width == 0 || text.Length <= width ? text.PadLeft(width) : throw new MoeaException(FormattableString.Invariant(
            $"The value {text} of {Quoting.Quote(index is { } k ? _variables[k].Name : EvaluationName)} does not fit {width} ")
            + "characters. Widen its placeholder.");
    }

    /// <param name="Variable">Null for the evaluation's number.</param>
    /// <param name="Width">Zero for as wide as needed.</param>
    private sealed record Placeholder(int? Variable, int Width);
}
