namespace Pipeline.Formats;

/// <summary>A file cannot be read as a table. The message gives the cause and the remedy.</summary>
internal sealed class TableFormatException(string message, int? row = null, string? column = null) : Exception(message)
{
    /// <summary>The row at fault, if one is. Rows count from 1, as a spreadsheet numbers them.</summary>
    public int? Row => row;

    /// <summary>The header of the column at fault, if one is.</summary>
    public string? Column => column;
}
