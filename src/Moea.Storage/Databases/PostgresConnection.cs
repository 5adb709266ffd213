using System.Data.Common;
using System.Web;
using Moea.Engine;
using Npgsql;

namespace Moea.Storage.Databases;

/// <summary>Reads a connection string in Npgsql's form or as a URL. No message quotes it, since it may hold a password.</summary>
internal static class PostgresConnection
{
    /// <summary>Npgsql's default of 100 a process would let one silo use up PostgreSQL's default of 100 in all.</summary>
    private const int PoolSize = 8;

    private static readonly Dictionary<string, string> UrlKeys = new(StringComparer.OrdinalIgnoreCase)
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["connect_timeout"] = "Timeout",
        ["application_name"] = "Application Name",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
    };

    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        try
        {
            var settings = text.StartsWith("postgres://", StringComparison.OrdinalIgnoreCase)
                || text.StartsWith("postgresql://", StringComparison.OrdinalIgnoreCase)
                    ? FromUrl(new Uri(text))
                    : new NpgsqlConnectionStringBuilder(text);
            return string.IsNullOrEmpty(settings.Host) ? throw new FormatException() : settings;
        }
        catch (Exception fault) when (fault is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new InvalidInputException(
                "The cluster's connection string cannot be read. Write it as postgres://user:password@host:5432/database, with any "
                + "special character of the password percent-encoded, "
                + "or as Host=host;Username=user;Password=password;Database=database.");
        }
    }

    public static DbDataSource Open(NpgsqlConnectionStringBuilder settings)
    {
        SetDefault("Maximum Pool Size", PoolSize);
        SetDefault("Application Name", "moea");
        SetDefault("Timeout", 10);
        SetDefault("Command Timeout", 20);
        // Trying Kerberos first prints a loader error wherever its library is missing.
        SetDefault("GSS Encryption Mode", GssEncryptionMode.Disable);
        return new NpgsqlDataSourceBuilder(settings.ConnectionString) { Name = "moea" }.Build();

        void SetDefault(string key, object value)
        {
            if (!settings.ShouldSerialize(key))
            {
                settings[key] = value;
            }
        }
    }

    private static NpgsqlConnectionStringBuilder FromUrl(Uri url)
    {
        if ((url.AbsolutePath + url.Fragment).Contains('@', StringComparison.Ordinal))
        {
            // A password with a bare '/' or '#' would be read as the port and the database, which messages show.
            throw new FormatException();
        }

        var user = url.UserInfo.Split(':', 2);
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = Decoded(url.DnsSafeHost),
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Username = Decoded(user[0]),
            Password = Decoded(user.ElementAtOrDefault(1)),
            Database = Decoded(url.AbsolutePath.TrimStart('/')),
        };
        var query = HttpUtility.ParseQueryString(url.Query);
        foreach (var key in query.AllKeys)
        {
            var name = UrlKeys.GetValueOrDefault(key ?? throw new FormatException(), key);
            settings[name] = name == "sslmode" ? query[key]!.Replace("-", "", StringComparison.Ordinal) : query[key];
        }

        return settings;

        static string? Decoded(string? part) => string.IsNullOrEmpty(part) ? null : Uri.UnescapeDataString(part);
    }
}
