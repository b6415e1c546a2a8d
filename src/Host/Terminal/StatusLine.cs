namespace Pipeline.Host.Terminal;

/// <summary>
/// One line of standard error that is drawn over and over. It needs only a carriage return, so it works in every
/// Windows console too. Nothing is drawn unless standard error is a terminal.
/// </summary>
internal sealed class StatusLine
{
    /// <summary>The width to assume of a terminal that does not give its own.</summary>
    private const int UsualWidth = 80;

    private int drawnLength;

    public bool IsTerminal { get; } =
        !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public bool IsClosed { get; private set; }

    public void Draw(string text)
    {
        var staysBlank = text.Length == 0 && drawnLength == 0;
        if (!IsTerminal || IsClosed || staysBlank)
            return;

        // The last column is left free, because writing there may wrap the line.
        var width = Console.WindowWidth > 1 ? Console.WindowWidth : UsualWidth;
        var line = Screen.Harmless(text[..Math.Min(text.Length, width - 1)]);
        Console.Error.Write($"\r{line.PadRight(drawnLength)}\r");
        drawnLength = line.Length;
    }

    public void Clear() => Draw("");

    /// <summary>Clears the line for good, since an interrupted stage may go on reporting its progress.</summary>
    public void Close()
    {
        Clear();
        IsClosed = true;
    }
}
