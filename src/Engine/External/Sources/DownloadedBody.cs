using System.IO.Compression;
using System.Text;
using Pipeline.Engine.Planning;
using Pipeline.Formats.Delimited;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.External.Sources;

/// <summary>Reads what a server sent, and refuses whatever is not the whole of a file of data.</summary>
internal sealed class DownloadedBody(HttpResponseMessage response, WebRequest request)
{
    private const int BufferBytes = 1 << 16;

    /// <summary>A page shows what it is within this many bytes. The count is even, so it cuts no UTF-16 unit.</summary>
    private const int BytesInspected = 4096;

    /// <summary>Whether only the closing of the connection ends the file, which is also how a failure would.</summary>
    public bool IsLengthUnknown { get; } =
        response.Content.Headers.ContentLength is null && response.Headers.TransferEncodingChunked != true;

    public string? Etag
    {
        get
        {
            var etag = response.Headers.NonValidated.TryGetValues("ETag", out var values) ? values.ToString() : null;
            return etag is null || request.HasSecretIn(Encoding.UTF8.GetBytes(etag)) ? null : etag;
        }
    }

    /// <summary>
    /// Null if the file changed in the very second in which it was sent. It could change again within that second, and
    /// the date would not show it (RFC 9110, section 8.8.2.2).
    /// </summary>
    public DateTimeOffset? LastModified
    {
        get
        {
            var modified = response.Content.Headers.LastModified;
            return modified >= response.Headers.Date ? null : modified;
        }
    }

    /// <exception cref="SourceException">It is too large, incomplete, or no table.</exception>
    public async Task<byte[]> Read(CancellationToken deadline)
    {
        var content = await ReadWithinLimit(deadline);
        if (content.Length == 0)
            throw new SourceException("the server sent an empty file. Check the URL.");
        if (request.HasSecretIn(content))
            throw new SourceException(
                "the server's answer repeats the token or a secret of the URL, so it is not stored. "
                    + "Ask for the table alone, or give the secret by 'token_from'."
            );

        var start = TextDecoding.Decode(content.AsSpan(0, Math.Min(content.Length, BytesInspected)))?.Text;
        if (start is not null)
            RefuseIfNoTable(start);
        if (IsLengthUnknown && start is not null && !EndsWithLineBreak(content))
            throw WebFailures.CutOff();
        return content;
    }

    /// <summary>In UTF-16, a zero byte follows the line break's own.</summary>
    private static bool EndsWithLineBreak(byte[] content) =>
        content.AsSpan().TrimEnd((byte)0) is [.., (byte)'\n' or (byte)'\r'];

    private static SourceException TooLarge() =>
        new($"the file is over the limit of {Words.Count(Planner.MostInputBytes)} bytes. Ask for less of it.");

    private async Task<byte[]> ReadWithinLimit(CancellationToken deadline)
    {
        if (response.Content.Headers.ContentLength > Planner.MostInputBytes)
            throw TooLarge();

        await using var stream = await OpenBody(deadline);
        using var content = new MemoryStream();
        var buffer = new byte[BufferBytes];
        while (true)
        {
            var count = await stream.ReadAsync(buffer, deadline);
            if (count == 0)
                return content.ToArray();
            if (content.Length + count > Planner.MostInputBytes)
                throw TooLarge();

            content.Write(buffer, 0, count);
        }
    }

    /// <summary>No compression is asked for, but some servers compress whatever they send.</summary>
    private async Task<Stream> OpenBody(CancellationToken deadline)
    {
        var stream = await response.Content.ReadAsStreamAsync(deadline);
        var isCompressed = response.Content.Headers.ContentEncoding.Contains("gzip");
        return isCompressed ? new GZipStream(stream, CompressionMode.Decompress) : stream;
    }

    private void RefuseIfNoTable(string start)
    {
        if (PageCheck.WhatElse(start, response.Content.Headers.ContentType?.MediaType) is not { } sent)
            return;

        throw new SourceException(
            $"the server sent {sent}, and not a table. Give the URL of a CSV, Excel or Parquet file itself. "
                + WebFailures.TokenRemedy(request)
        );
    }
}
