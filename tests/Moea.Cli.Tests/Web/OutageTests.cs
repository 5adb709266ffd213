using System.Net;

namespace Moea.Cli.Tests.Web;

public sealed class OutageTests(Postgres postgres) : IClassFixture<Postgres>
{
    [FactWith(Needs.Postgres)]
    public async Task A_silo_without_its_database_stays_healthy_and_says_what_is_wrong()
    {
        await using var cluster = new TestCluster(postgres);
        using var site = await Site.OfAsync((await cluster.StartSiloAsync()).Process);
        Assert.Matches(@"moea_store_up\S* 1\b", await site.TextAsync("GET /metrics"));

        postgres.Stop();
        try
        {
            Assert.Equal("ok", await site.TextAsync("GET /healthz"));
            Assert.Matches(@"moea_store_up\S* 0\b", await site.TextAsync("GET /metrics"));
            await site.RefusesAsync(HttpStatusCode.ServiceUnavailable, "127.0.0.1", "GET /api/runs/any");
        }
        finally
        {
            postgres.Start();
        }
    }
}
