using System.Globalization;
using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Moea.Engine;

namespace Moea.Storage.Runs;

/// <summary>
/// Names a run's rows. The incarnation is drawn when the run is created, so that stragglers of a deleted run cannot touch a
/// new one of the same id.
/// </summary>
internal readonly partial record struct RunKey(string Id, string Incarnation)
{
    public const string RunState = "run";
    public const string IslandState = "island";
    public const string ArchiveState = "archive";

    /// <summary>Orleans' ADO.NET provider turns a key that reads as a number into one; "a" and "0a" would share a row.</summary>
    private const string Prefix = "run:";

    /// <summary>The owner of the run's documents and evaluations, and the key of its archive.</summary>
    public string Owner => $"{Of(Id)}/{Incarnation}";

    public static RunKey New(string id) => new(id, RandomNumberGenerator.GetHexString(12, lowercase: true));

    /// <summary>The key of the run's record.</summary>
    public static string Of(string id) => Prefix + id;

    public static string IdOf(string key) => key[Prefix.Length..];

    /// <summary>The bounds between which every key of every incarnation lies: '0' follows '/'.</summary>
    public static (string From, string To) RangeOf(string id) => (Of(id) + "/", Of(id) + "0");

    public static bool IsValidId(string id) => IdPattern().IsMatch(id);

    public static string CheckId(string id) => IsValidId(id)
        ? id
        : throw new InvalidInputException(
            $"'{id}' cannot be a run's id. Use 1 to 100 letters, digits, '.', '_' or '-', starting with a letter or digit.")
        { Key = "id" };

    public static InvalidInputException Taken(string id) => new(
        $"There is already a run '{id}'. Choose another id, go on with it by `moea resume {id}`, or remove it by `moea delete {id}`.");

    public static InvalidInputException Busy(string id) => new(
        $"Run '{id}' is running in another process. See it with `moea status {id}`, or stop it first with `moea pause {id}`.");

    /// <summary>An id such as dtlz2-k3f9.</summary>
    public static string DrawId(string name)
    {
        var stem = string.Concat(name.Where(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-').Take(24)).Trim('-');
        var suffix = RandomNumberGenerator.GetString("abcdefghjkmnpqrstuvwxyz23456789", 5);
        return $"{(stem.Length > 0 ? stem.ToLowerInvariant() : "run")}-{suffix}";
    }

    public string Island(int index) => string.Create(CultureInfo.InvariantCulture, $"{Owner}/{index}");

    [GeneratedRegex(@"\A[A-Za-z0-9][A-Za-z0-9._-]{0,99}\z")]
    private static partial Regex IdPattern();
}
