using Pipeline.Engine.Reporting;
using Pipeline.Engine.Storage;

namespace Pipeline.Host.Scheduling;

/// <summary>
/// Keeps the index page up to date. The page only shows what the store holds, so while a browser has it open the
/// pipelines run all the same, and a later pass writes it.
/// </summary>
internal sealed class IndexKeeper(Store store, TimeProvider time, Action<string> log)
{
    private bool isReportedHeld;

    /// <summary>Whether the page may lack something. A scheduler that has just started cannot know.</summary>
    public bool IsStale { get; private set; } = true;

    public void MarkStale() => IsStale = true;

    /// <summary>Between pipelines, a page that was held is not waited for again.</summary>
    public void RefreshUnlessHeld()
    {
        if (!isReportedHeld)
            Refresh();
    }

    public void Refresh()
    {
        if (!IsStale)
            return;

        try
        {
            new IndexPage(store).Write(time.GetUtcNow());
            IsStale = false;
            isReportedHeld = false;
        }
        catch (FileHeldException held)
        {
            if (!isReportedHeld)
                log($"{held.Message} The pipelines still run, but the index page is OUT OF DATE until then.");
            isReportedHeld = true;
        }
    }
}
