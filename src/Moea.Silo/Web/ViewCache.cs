using Microsoft.Extensions.Caching.Memory;
using Moea.Engine;
using Moea.Silo.Hosting;
using Moea.Silo.Views;
using Moea.Storage.Runs;
using Moea.Storage.Studies;

namespace Moea.Silo.Web;

/// <summary>
/// The latest views of each run and study that someone is watching. A record changes whenever anything else of its run does, so
/// a request between two checkpoints reads one small row, and any number of pages share the work of the next.
/// </summary>
internal sealed class ViewCache(RunManagerHandle handle) : IDisposable
{
    private const int MaxWatched = 32;

    private readonly MemoryCache _watched = new(new MemoryCacheOptions { SizeLimit = MaxWatched });

    private RunStore Store => handle.Runs.Store;

    /// <summary>Gives <paramref name="read"/> the run's views and its present record.</summary>
    public async Task<T> ReadAsync<T>(string id, Func<RunViews, RunRecord, Task<T>> read)
    {
        var record = await Store.GetAsync(id);
        var views = _watched.Get<RunViews>(record.Key) ?? Keep(record.Key, new RunViews(Store, await Store.ReadPlanAsync(record)));
        return await read(views, record);
    }

    /// <summary>Begins the views that a run's page is about to ask for. Those requests report any fault.</summary>
    public void ReadAhead(string id) => Task.Run(() => ReadAsync(id, async (views, run) =>
    {
        var view = views.RunAsync(run);
        await Task.WhenAll(view, run.IsCostly ? views.EvaluationsAsync(run) : Task.CompletedTask);
        return await view;
    })).Ignore();

    public async Task<Encoded<ComparisonView>> ReadStudyAsync(string id)
    {
        var studies = new StudyStore(Store);
        var study = await studies.FindAsync(id)
            ?? throw InvalidInputException.At(RunStore.MissingRun, $"There is no study '{id}'. `moea list` shows the studies.");
        return await Keep((id, study.Created), new Latest<Encoded<ComparisonView>>()).GetAsync(
            (study.Phase, study.Finished, study.Runs), async () => Encoded.Json(await ComparisonView.ReadAsync(studies, study)));
    }

    public void Dispose() => _watched.Dispose();

    private T Keep<T>(object key, T unlessKnown) => _watched.GetOrCreate(
        key, _ => unlessKnown, new MemoryCacheEntryOptions { Size = 1, SlidingExpiration = TimeSpan.FromMinutes(2) })!;
}
