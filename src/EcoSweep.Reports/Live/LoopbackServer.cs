using System.Net;
using System.Net.Sockets;
using System.Text;

namespace EcoSweep.Reports.Live;

internal sealed record Reply(string ContentType, string Body, HttpStatusCode Status = HttpStatusCode.OK)
{
    public static Reply Refusal(HttpStatusCode status, string reason) => new("text/plain", reason + "\n", status);
}

/// <summary>Answers GET and HEAD from this machine alone.</summary>
internal sealed class LoopbackServer : IDisposable
{
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'unsafe-inline'; img-src data:; "
        + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private readonly HttpListener _listener;
    private readonly Func<string, Task<Reply>> _answer;

    /// <summary>Port 0 takes any free one.</summary>
    /// <exception cref="HttpListenerException">The port is in use or not allowed.</exception>
    public LoopbackServer(int port, Func<string, Task<Reply>> answer)
    {
        _answer = answer;
        (_listener, port) = port == 0 ? ListenAnywhere() : (Listen(port), port);
        Address = new Uri($"http://127.0.0.1:{port}/");
        _ = Task.Run(AcceptAsync);
    }

    public Uri Address { get; }

    public void Dispose() => _listener.Close();

    /// <summary>A page on another site can point its own name at 127.0.0.1, but it cannot forge this header.</summary>
    private static bool IsLoopbackName(string? host) => host?.Split(':') is { Length: <= 2 } parts
        && parts[0].ToUpperInvariant() is "127.0.0.1" or "LOCALHOST"
        && parts.Skip(1).All(port => port.All(char.IsAsciiDigit));

    private static (HttpListener, int) ListenAnywhere()
    {
        for (var attempt = 1; ; attempt++)
        {
            // HttpListener cannot ask for a free port, and another process may take the one that was found.
            int port;
            using (var probe = new TcpListener(IPAddress.Loopback, 0))
            {
                probe.Start();
                port = ((IPEndPoint)probe.LocalEndpoint).Port;
            }

            try
            {
                return (Listen(port), port);
            }
            catch (HttpListenerException) when (attempt < 5)
            {
            }
        }
    }

    private static HttpListener Listen(int port)
    {
        try
        {
            return Listen(port, "127.0.0.1", "localhost");
        }
        catch (HttpListenerException)
        {
            // In some containers localhost stands for ::1, which cannot be bound.
            return Listen(port, "127.0.0.1");
        }
    }

    private static HttpListener Listen(int port, params string[] hosts)
    {
        var listener = new HttpListener();
        Array.ForEach(hosts, host => listener.Prefixes.Add($"http://{host}:{port}/"));
        listener.Start();
        return listener;
    }

    private async Task AcceptAsync()
    {
        while (_listener.IsListening)
        {
            try
            {
                var context = await _listener.GetContextAsync();
                _ = Task.Run(() => ServeAsync(context));
            }
            catch (Exception error) when (IsHangUp(error))
            {
            }
        }
    }

    private async Task ServeAsync(HttpListenerContext context)
    {
        var (request, response) = (context.Request, context.Response);
        try
        {
            var reply = await ReplyToAsync(request);
            var body = Encoding.UTF8.GetBytes(reply.Body);
            (response.StatusCode, response.ContentType) = ((int)reply.Status, reply.ContentType + "; charset=utf-8");
            response.ContentLength64 = body.Length;
            response.Headers["Allow"] = "GET, HEAD";
            response.Headers["Cache-Control"] = "no-store";
            response.Headers["Content-Security-Policy"] = Policy;
            response.Headers["X-Content-Type-Options"] = "nosniff";
            await response.OutputStream.WriteAsync(request.HttpMethod == "HEAD" ? [] : body);
            response.Close();
        }
        catch (Exception error) when (IsHangUp(error))
        {
            response.Abort();
        }
    }

    private async Task<Reply> ReplyToAsync(HttpListenerRequest request)
    {
        if (!request.IsLocal || !IsLoopbackName(request.Headers["Host"]))
        {
            return Reply.Refusal(HttpStatusCode.Forbidden, $"This page is served only as {Address}");
        }

        if (request.HttpMethod is not ("GET" or "HEAD"))
        {
            return Reply.Refusal(HttpStatusCode.MethodNotAllowed, "This page is read-only.");
        }

        try
        {
            return await _answer(request.Url!.AbsolutePath);
        }
        catch (Exception error)
        {
            // Watching must never harm the campaign, which may be starting, stopping or without its store just now.
            return Reply.Refusal(HttpStatusCode.ServiceUnavailable, error.Message);
        }
    }

    private static bool IsHangUp(Exception error) => error is HttpListenerException or IOException or InvalidOperationException;
}
