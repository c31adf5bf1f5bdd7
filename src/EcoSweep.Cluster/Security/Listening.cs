using System.Net;
using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Security;

/// <summary>Where a coordinator listens, the address by which others know it, and the access file that says so.</summary>
internal sealed record Listening(Endpoint Bound, Endpoint Public, AccessFile Access, string AccessPath, bool IsUnsaved)
{
    /// <summary>Whether other machines cannot reach it, though its name suggests that they can.</summary>
    public bool IsLoopbackByAccident =>
        IPAddress.IsLoopback(IPAddress.Parse(Bound.Host)) && Public.Host != "localhost"
            && !IPAddress.TryParse(Public.Host, out _);

    /// <summary>
    /// A file that the user names decides the address. The results folder's own file follows <paramref name="listen"/> instead,
    /// and keeps its credentials, so that workers outlive a restart.
    /// </summary>
    public static Listening Plan(Endpoint? listen, string? givenFile, string folderFile)
    {
        if (givenFile is not null && (listen is null || File.Exists(givenFile)))
        {
            var given = AccessFile.Load(givenFile);
            var own = Choose(given.Coordinators, listen) ?? throw new BadInputException(
                $"{givenFile} is for coordinators at {string.Join(", ", given.Coordinators)}. Give this one's with --listen.");
            return new Listening((listen ?? own).Reserve(), own, given, givenFile, IsUnsaved: false);
        }

        var path = givenFile ?? folderFile;
        var bound = listen!.Reserve();
        var known = new Endpoint(listen.IsWildcard ? Dns.GetHostName().ToLowerInvariant() : listen.Host, bound.Port);
        var earlier = File.Exists(path) ? AccessFile.Load(path) : null;
        return earlier is not null && earlier.Coordinators.Contains(known)
            ? new Listening(bound, known, earlier, path, IsUnsaved: false)
            : new Listening(bound, known, earlier?.MovedTo(known) ?? AccessFile.Create([known]), path, IsUnsaved: true);
    }

    private static Endpoint? Choose(IReadOnlyList<Endpoint> coordinators, Endpoint? listen) =>
        coordinators.Where(one => listen is null || one == listen || (listen.IsWildcard && one.Port == listen.Port)).ToList()
            is [var only] ? only : null;
}
