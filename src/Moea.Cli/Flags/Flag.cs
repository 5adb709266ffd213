using System.CommandLine;
using System.Globalization;
using System.Numerics;
using Moea.Engine;
using Moea.Engine.Core;

namespace Moea.Cli.Flags;

/// <summary>The kinds of flag, each with a refusal that says what to type.</summary>
internal static class Flag
{
    public static Option<string?> Text(string name, string value, string description) =>
        Parsed<string?>(name, value, description, text => text.Length > 0 ? text : throw Refusal(name, text, $"a {value}"));

    public static Option<bool> Switch(string name, string description) => new(name) { Description = description };

    public static Option<bool> Json() => Switch("--json", "Print one JSON value and nothing else on standard output.");

    /// <summary>A whole number, which may be written 1e6 or 1_000_000.</summary>
    public static Option<T?> Whole<T>(string name, string value, string description)
        where T : struct, IBinaryInteger<T>, IMinMaxValue<T> => Parsed<T?>(name, value, description, text =>
            !IsWhole(text, out var number)
                ? throw Refusal(name, text, "a whole number, with no separators")
                : decimal.Abs(number) > decimal.CreateChecked(T.MaxValue)
                    ? throw Refusal(name, text, "a smaller number")
                    : T.CreateChecked(number));

    public static Option<TimeSpan?> Duration(string name, string description) =>
        Parsed<TimeSpan?>(name, "TIME", description, text => Durations.Parse(text, name));

    /// <summary>One of an enum's names, in lower case.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        var choices = Enum.GetValues<T>().ToDictionary(EnumWords.Of, StringComparer.OrdinalIgnoreCase);
        return Parsed<T?>(name, string.Join('|', choices.Keys), description, text =>
            choices.TryGetValue(text, out var choice)
                ? choice
                : throw Refusal(name, text, $"one of {string.Join(", ", choices.Keys)}"));
    }

    /// <summary>A comma-separated list, which is empty if the flag is not given.</summary>
    public static Option<string[]> List(string name, string value, string description) =>
        Parsed<string[]>(name, value, description, text =>
            text.Split(',', StringSplitOptions.TrimEntries) is var items && !items.Contains("")
                ? items
                : throw Refusal(name, text, "a list with a comma between its items"));

    /// <summary>A flag with one value. <paramref name="parse"/> refuses with an <see cref="InvalidInputException"/>.</summary>
    public static Option<T> Parsed<T>(string name, string value, string description, Func<string, T> parse) => new(name)
    {
        Description = description,
        HelpName = value,
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result =>
        {
            try
            {
                return parse(result.Tokens[0].Value);
            }
            catch (InvalidInputException refusal)
            {
                result.AddError(refusal.Message);
                return default;
            }
        },
    };

    public static InvalidInputException Refusal(string name, string text, string wanted) => new($"{name} is '{text}'. Give {wanted}.");

    public static Argument<string> RunId(bool orStudy = true) =>
        new("ID") { Description = $"The id of a run{(orStudy ? " or study" : "")}, as `moea list` shows it." };

    /// <summary>Adds an option to a command and returns it, so that a field can be declared and added at once.</summary>
    public static T AddTo<T>(this T option, Command command)
        where T : Option
    {
        command.Options.Add(option);
        return option;
    }

    /// <summary>A point with no exponent is refused, since 100.000 means a hundred thousand in many countries.</summary>
    private static bool IsWhole(string text, out decimal number) =>
        decimal.TryParse(text.Replace("_", "", StringComparison.Ordinal), NumberStyles.Float, CultureInfo.InvariantCulture, out number)
        && decimal.IsInteger(number)
        && (!text.Contains('.', StringComparison.Ordinal) || text.Contains('e', StringComparison.OrdinalIgnoreCase));
}
