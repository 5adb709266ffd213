using System.Net;
using System.Net.Sockets;
using Moea.Engine;

namespace Moea.Silo.Hosting;

/// <summary>Orleans binds its ports for reuse, so a second silo on one port would start, and get the first voted dead.</summary>
internal static class PortClaim
{
    /// <summary>Checks that the port is free, and keeps other silos off it until the claim is disposed.</summary>
    public static IDisposable Take(IPAddress address, int port, string flag)
    {
        // The same number under UDP is the lock: the system frees it with the process, and nothing is ever read from it.
        var endpoint = new IPEndPoint(address, port);
        var claim = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        try
        {
            claim.Bind(endpoint);
            using var probe = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            probe.Bind(endpoint);
            return claim;
        }
        catch (SocketException fault)
        {
            claim.Dispose();
            throw new MoeaException(fault.SocketErrorCode == SocketError.AddressNotAvailable
                ? $"{address} is not an address of this machine. Correct --advertise, or name the address to bind with --listen."
                : $"{endpoint} cannot be used ({fault.Message}). Choose another port with {flag}.");
        }
    }
}
