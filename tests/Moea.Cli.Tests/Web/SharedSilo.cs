using PuppeteerSharp;

namespace Moea.Cli.Tests.Web;

/// <summary>One <c>moea silo</c> with a token, and one browser, for all the tests that need either.</summary>
public sealed class SharedSilo : IAsyncLifetime
{
    public const string Token = "a-long-secret-of-the-tests";

    private readonly Lazy<Task<IBrowser>> _browser = new(Chromium.LaunchAsync);

    internal Sandbox Box { get; } = new();

    internal MoeaProcess Process { get; private set; } = null!;

    internal Site Site { get; private set; } = null!;

    internal Task<IBrowser> Browser => _browser.Value;

    public async Task InitializeAsync()
    {
        Box.Environment["MOEA_TOKEN"] = Token;
        Process = Box.Start("silo --http-port 0 --threads 1");
        Site = await Site.OfAsync(Process, Token);
    }

    public async Task DisposeAsync()
    {
        Site?.Dispose();
        Box.Dispose();
        if (_browser.IsValueCreated)
        {
            await (await Browser).DisposeAsync();
        }
    }
}

[CollectionDefinition(nameof(SharedSilo))]
public sealed class SharedSiloDefinition : ICollectionFixture<SharedSilo>;
