namespace Pipeline.Plugins.Depensation.Inputs;

/// <summary>
/// Why something is left out. The first four apply to a row, the last to a row or a stock, and the rest to a stock.
/// </summary>
internal enum Reason
{
    Missing,
    Zero,
    RepeatedRow,
    NoSpawnersAtLag,
    RepeatedYear,
    TwoTaxa,
    NoTaxon,
    TooFewPairs,
    ConstantSpawners,
    ConstantRecruits,
    ComputedRecruits,
}

/// <summary>A row of the table <c>left_out</c>.</summary>
/// <param name="Year">Null where the whole stock is left out.</param>
/// <param name="Rows">How many rows of the input this leaves out.</param>
internal sealed record LeftOut(string Stock, int? Year, Reason Reason, int Rows);
