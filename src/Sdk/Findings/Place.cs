namespace Pipeline.Sdk.Findings;

/// <summary>Where a problem lies, in a stage's own terms. The engine turns it into the user's file, line, row and column.</summary>
public sealed record Place(string? Port, string? Setting, int? Row, string? Column)
{
    /// <param name="row">The index in the table, from 0.</param>
    public static Place InTable(string port, int? row = null, string? column = null) => new(port, null, row, column);

    /// <param name="setting">As users write it, with dots for nested settings and list positions from 1.</param>
    public static Place InSetting(string setting) => new(null, setting, null, null);

    /// <param name="row">The row of the file that the setting names, from 1, as a spreadsheet numbers it.</param>
    public static Place InFile(string setting, int? row = null, string? column = null) =>
        new(null, setting, row, column);
}
