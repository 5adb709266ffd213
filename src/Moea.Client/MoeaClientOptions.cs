namespace Moea.Client;

/// <summary>How to reach a cluster.</summary>
public sealed class MoeaClientOptions
{
    /// <summary>The cluster's PostgreSQL database, in Npgsql's form or as a <c>postgres://</c> URL.</summary>
    public string Cluster { get; set; } = "";

    /// <summary>The PEM file of this process's certificate, for mutual TLS.</summary>
    public string? TlsCert { get; set; }

    /// <summary>The PEM file of that certificate's key, unless the certificate's file holds it.</summary>
    public string? TlsKey { get; set; }

    /// <summary>The PEM file of the authority that signed the certificates of all silos and clients.</summary>
    public string? TlsCa { get; set; }

    /// <summary>Allows silos on other machines to be reached without TLS.</summary>
    public bool Insecure { get; set; }
}
