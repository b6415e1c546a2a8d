namespace Pipeline.Formats;

/// <summary>A file cannot be read as a table. The message gives the cause and the remedy.</summary>
internal sealed class TableFormatException(string message, int? row = null, string? column = null) : Exception(message)
{
    /// <summary>From 1, as a spreadsheet numbers it.</summary>
    public int? Row => row;

    public string? Column => column;
}
