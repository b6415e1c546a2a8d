using Pipeline.Engine.Audit;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Standings;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Findings;

namespace Pipeline.Engine.Comparing;

/// <summary>The standing of each estimate of a stage. It is the stage's, but a gathered row has its own.</summary>
internal sealed class EstimateStandings(StageRecord stage, Lineage lineage, Store store)
{
    private Dictionary<string, Standing> RowStandings => field ??= ReadRowStandings();

    /// <summary>Null if the stage is a tally, and has no such row.</summary>
    /// <param name="parameter">As <see cref="StoredEstimates.Of"/> names it.</param>
    public Standing? Of(string parameter)
    {
        if (!stage.IsTally)
            return stage.Standing;
        return RowStandings.TryGetValue(parameter, out var standing) ? standing : null;
    }

    private Dictionary<string, Standing> ReadRowStandings()
    {
        var standings = new Dictionary<string, Standing>();
        var artifact = StoredEstimates.ArtifactOf(stage);
        if (artifact is null)
            return standings;

        var table = GatheredRows.WithStandings(store.ReadTable(artifact.Sha256), stage, lineage);
        var words = table.Find(StandingColumn.Name)!;
        foreach (var (row, parameter) in StoredEstimates.Of(stage, store).Keys.Index())
        {
            var isKnown = Enum.TryParse<Standing>(words.Text(row), ignoreCase: true, out var standing);
            standings[parameter] = isKnown ? standing : stage.Standing;
        }

        return standings;
    }
}
