using System.Net;

namespace Pipeline.Engine.External.Sources;

/// <summary>
/// Words the ways in which a download fails. Nothing that a server wrote is repeated, since it may echo a secret.
/// </summary>
internal static class WebFailures
{
    public static SourceException TimedOut(string limit) =>
        Transient($"the download had not ended after {limit}. If the server is only slow, raise 'timeout'.");

    public static SourceException CutOff() => Transient("the download was cut off before its end.");

    public static SourceException NotReached(HttpRequestError error) =>
        error switch
        {
            HttpRequestError.NameResolutionError => Transient("the server's name was not found. Check the URL."),
            HttpRequestError.ConnectionError => Transient("the server could not be reached."),
            HttpRequestError.SecureConnectionError => new SourceException(
                "no secure connection could be made. Check that this machine trusts the server's certificate."
            ),
            _ => Transient($"the connection to the server failed ({error})."),
        };

    /// <param name="address">The URL that gave this answer, after any redirects.</param>
    public static SourceException Refused(HttpResponseMessage response, WebRequest request, Uri address)
    {
        var status = response.StatusCode;
        var answered = $"the server answered {(int)status}";
        if (Http.IsTransient(status))
            return new SourceException($"{answered}.") { IsTransient = true, RetryAfter = RetryAfter(response) };
        if (status is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden)
            return new SourceException($"{answered}, and refused access. {AccessRemedy(request, address)}");
        if (status is HttpStatusCode.NotFound or HttpStatusCode.Gone)
            return new SourceException($"{answered}: it has no such file. Check the URL.");
        return new SourceException($"{answered}, and did not send a whole file. Check the URL.");
    }

    public static string TokenRemedy(WebRequest request) =>
        request.Source.TokenFrom is { } variable
            ? $"Check that the token in {variable} is right, and has not expired."
            : "If it needs a token, put that in an environment variable, and name the variable in 'token_from'.";

    private static string AccessRemedy(WebRequest request, Uri address) =>
        request.IsOwnServer(address)
            ? TokenRemedy(request)
            : $"The URL redirects to {address.Authority}, and a token is never sent on to another host. "
                + "If you trust that host, give its URL.";

    private static SourceException Transient(string message) => new(message) { IsTransient = true };

    /// <summary>A date is set against the server's own clock, since ours may differ from it.</summary>
    private static TimeSpan? RetryAfter(HttpResponseMessage response)
    {
        var asked = response.Headers.RetryAfter;
        var now = response.Headers.Date ?? DateTimeOffset.UtcNow;
        return asked?.Delta ?? asked?.Date - now;
    }
}
