namespace Pipeline.Stages;

/// <summary>Limits that keep a figure readable when a model has very many quantities.</summary>
internal static class FigureLimits
{
    public const int MostPanels = 12;

    /// <summary>The most rows that a panel labels one by one.</summary>
    public const int MostRows = 25;
}
