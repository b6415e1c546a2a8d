using System.Net;

namespace Pipeline.Engine.External;

/// <summary>The rules that downloads and webhooks share.</summary>
internal static class Http
{
    /// <summary>The pause before the second attempt. Each later pause is twice the last.</summary>
    public static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(1);

    /// <summary>Null unless the text is an http or https URL.</summary>
    public static Uri? UrlIn(string? text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && IsWeb(url) ? url : null;

    public static bool IsWeb(Uri url) => url.Scheme is "http" or "https";

    /// <summary>Whether the same request might succeed later.</summary>
    public static bool IsTransient(HttpStatusCode status)
    {
        var isServerError = status >= HttpStatusCode.InternalServerError;
        return isServerError || status is HttpStatusCode.RequestTimeout or HttpStatusCode.TooManyRequests;
    }
}
