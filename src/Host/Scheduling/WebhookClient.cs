using System.Net;
using System.Net.Http.Headers;
using Pipeline.Engine.External;
using Pipeline.Engine.Reassessing;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Scheduling;

/// <summary>Why a webhook did not take a notice.</summary>
/// <param name="Message">It never holds the URL, which is a secret.</param>
/// <param name="ConcernsContent">Whether the server objected to this notice, and so might take another.</param>
internal sealed record Refusal(string Message, bool ConcernsContent = false);

/// <summary>Posts a notice to a webhook, and tries again after a failure that may pass.</summary>
internal static class WebhookClient
{
    /// <summary>Null if the notice was taken.</summary>
    public static Refusal? Post(Webhook webhook, Notice notice, CancellationToken cancellation)
    {
        var url = Http.UrlIn(Environment.GetEnvironmentVariable(webhook.UrlFrom));
        if (url is null)
        {
            return new Refusal(
                $"the environment variable {webhook.UrlFrom} holds no http or https URL. Set it for the scheduler."
            );
        }

        // A redirect would carry the alerts to a place that the user did not name.
        using var client = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false });
        client.Timeout = TimeSpan.FromSeconds(webhook.Timeout);

        var failure = Attempt(client, url, notice);
        var attempts = 1;
        var pause = Http.FirstPause;
        while (failure is { IsTransient: true } && attempts <= webhook.Retries)
        {
            var isCancelled = cancellation.WaitHandle.WaitOne(pause);
            if (isCancelled)
                break;

            failure = Attempt(client, url, notice);
            attempts++;
            pause *= 2;
        }

        if (failure is null)
            return null;

        var outcome = $"{failure.Reason}, after {Words.Count(attempts, "attempt")}";
        return new Refusal($"{outcome}. Check the URL in {webhook.UrlFrom}.", failure.ConcernsContent);
    }

    /// <summary>Null if the server took the notice.</summary>
    private static Failure? Attempt(HttpClient client, Uri url, Notice notice)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, url);
        request.Content = new ByteArrayContent(NoticeJson.Of(notice));
        request.Content.Headers.ContentType = new MediaTypeHeaderValue("application/json");
        try
        {
            using var response = client.Send(request, HttpCompletionOption.ResponseHeadersRead);
            if (response.IsSuccessStatusCode)
                return null;

            var status = response.StatusCode;
            return new Failure($"the server answered {(int)status}", Http.IsTransient(status), ConcernsContent(status));
        }
        catch (HttpRequestException fault)
        {
            return new Failure($"the server was not reached ({fault.HttpRequestError})", IsTransient: true);
        }
        catch (OperationCanceledException)
        {
            return new Failure("the server did not answer in time", IsTransient: true);
        }
    }

    private static bool ConcernsContent(HttpStatusCode status) =>
        status
            is HttpStatusCode.BadRequest
                or HttpStatusCode.RequestEntityTooLarge
                or HttpStatusCode.UnprocessableEntity;

    /// <summary>Why an attempt failed, and whether another might succeed.</summary>
    private sealed record Failure(string Reason, bool IsTransient, bool ConcernsContent = false);
}
