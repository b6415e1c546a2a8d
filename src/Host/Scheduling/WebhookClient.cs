using Pipeline.Engine.Manifests;
using Pipeline.Engine.Reassessing;
using Pipeline.Host.Terminal;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Scheduling;

internal sealed record Notice(string Pipeline, string? RunId, RunStatus Status, IReadOnlyList<string> Alerts)
{
    /// <summary>What chat services show. They read these three characters as markup, with which a name could summon a whole channel.</summary>
    public string Text =>
        $"{Pipeline}: {string.Join('\n', Alerts.Take(Reassessment.MostListed))}"
            .Replace("&", "&amp;", StringComparison.Ordinal)
            .Replace("<", "&lt;", StringComparison.Ordinal)
            .Replace(">", "&gt;", StringComparison.Ordinal);
}

internal static class WebhookClient
{
    /// <summary>Null if the notice was taken, or else why not. That never holds the URL, which is a secret.</summary>
    public static string? Post(Webhook webhook, Notice notice, CancellationToken cancellation)
    {
        if (
            !Uri.TryCreate(Environment.GetEnvironmentVariable(webhook.UrlFrom), UriKind.Absolute, out var url)
            || url.Scheme is not ("http" or "https")
        )
            return $"the environment variable {webhook.UrlFrom} holds no http or https URL. Set it for the scheduler.";

        // A redirect would carry the alerts to a place that the user did not name.
        using var client = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false })
        {
            Timeout = TimeSpan.FromSeconds(webhook.Timeout),
        };
        for (var attempt = 0; ; attempt++)
        {
            var (fault, mayPass) = Attempt(client, url, notice);
            if (fault is null)
                return null;
            if (
                !mayPass
                || attempt == webhook.Retries
                || cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(1 << attempt))
            )
                return $"{fault}, after {Words.Count(attempt + 1, "attempt")}. Check the URL in {webhook.UrlFrom}. The alerts are in the run's report.";
        }
    }

    private static (string? Fault, bool MayPass) Attempt(HttpClient client, Uri url, Notice notice)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, url)
        {
            Content = new ByteArrayContent(Screen.ToJson(notice))
            {
                Headers = { ContentType = new("application/json") },
            },
        };
        try
        {
            using var response = client.Send(request, HttpCompletionOption.ResponseHeadersRead);
            return (
                response.IsSuccessStatusCode ? null : $"the server answered {(int)response.StatusCode}",
                (int)response.StatusCode is >= 500 or 408 or 429
            );
        }
        catch (HttpRequestException fault)
        {
            return ($"the server was not reached ({fault.HttpRequestError})", true);
        }
        catch (OperationCanceledException)
        {
            return ("the server did not answer in time", true);
        }
    }
}
