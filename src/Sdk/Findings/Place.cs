namespace Pipeline.Sdk.Findings;

/// <summary>
/// Where a problem or a finding lies, in a stage's own terms. The engine turns it into the user's file, line, row and
/// column. Make one with <see cref="InTable"/>, <see cref="InSetting"/> or <see cref="InFile"/>.
/// </summary>
public sealed record Place(string? Port, string? Setting, int? Row, string? Column)
{
    /// <summary>The table on an input port, or one of its rows, columns or cells.</summary>
    /// <param name="row">The row's index in the table, from 0.</param>
    public static Place InTable(string port, int? row = null, string? column = null) =>
        new(port, Setting: null, row, column);

    /// <summary>One of the stage's settings.</summary>
    /// <param name="setting">As users write it, with dots for nested settings and list positions from 1.</param>
    public static Place InSetting(string setting) => new(Port: null, setting, Row: null, Column: null);

    /// <summary>The file that a setting names, or one of its rows, columns or cells.</summary>
    /// <param name="row">The row's number in the file, from 1, as a spreadsheet numbers it.</param>
    public static Place InFile(string setting, int? row = null, string? column = null) =>
        new(Port: null, setting, row, column);
}
