using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using ArchUnitNET.Domain.Dependencies;
using ArchUnitNET.Fluent;
using ArchUnitNET.Fluent.Extensions;
using ArchUnitNET.Fluent.Slices;
using ArchUnitNET.Loader;
using static ArchUnitNET.Fluent.ArchRuleDefinition;

namespace EcoSweep.Architecture.Tests;

public sealed class LayerTests
{
    private static readonly string[] ProjectNames =
        [.. Directory.GetDirectories(Repository.File("src")).Select(folder => folder.Split("EcoSweep.")[^1]).Order()];

    private static readonly ArchUnitNET.Domain.Architecture Code =
        new ArchLoader().LoadAssemblies([.. ProjectNames.Select(AssemblyOf)]).Build();

    public static TheoryData<string> Projects => [.. ProjectNames];

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_references_what_the_diagram_shows(string project)
    {
        var file = XDocument.Load(Repository.File($"src/EcoSweep.{project}/EcoSweep.{project}.csproj"));
        var references = file.Descendants("ProjectReference")
            .Select(reference => reference.Attribute("Include").Value.Split('.')[^2]);

        Assert.Equal(Diagram.Arrows[project].Order(), references.Order());
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_uses_no_types_but_those_below_it_in_the_diagram(string project)
    {
        var allowed = string.Join('|', Diagram.Below(project).Append(project));
        var forbidden = Types().That().ResideInNamespaceMatching($@"^EcoSweep\.(?!({allowed})\b)");

        AssertHolds(Types().That().ResideInAssembly(AssemblyOf(project)).Should().NotDependOnAny(forbidden), Code);
    }

    [Theory]
    [InlineData("Cluster", "Campaigns")]
    [InlineData("Cluster", "Ecology")]
    [InlineData("Journal", "Cluster")]
    [InlineData("Reports", "Cluster")]
    [InlineData("Ecology", "Contracts")]
    public void The_diagram_keeps_these_apart(string project, string other)
    {
        Assert.NotEmpty(Diagram.Below(project));
        Assert.DoesNotContain(other, Diagram.Below(project));
    }

    [Fact]
    public void Only_the_cluster_uses_Akka() =>
        Assert.Equal(["Cluster"], ProjectNames.Where(project => References(project).Contains("Akka")));

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_shows_its_internals_only_to_those_that_use_it(string project)
    {
        var name = AssemblyOf(project).GetName().Name;
        var friends = AssemblyOf(project).GetCustomAttributes<InternalsVisibleToAttribute>()
            .Select(friend => friend.AssemblyName)
            .Where(friend => !Regex.IsMatch(friend, @"\.(Tests|Benchmarks)$"));
        var users = ProjectNames.Where(other => References(other).Contains(name))
            .Select(other => AssemblyOf(other).GetName().Name);

        Assert.Empty(friends.Except(users));
    }

    /// <summary>Ecology's top folder is the public API: all folders use it, and it lists their models.</summary>
    [Theory]
    [InlineData("EcoSweep.Ecology.(**)", "")]
    [InlineData("EcoSweep.(**)", "Ecology")]
    public void No_folders_depend_on_each_other_in_a_circle(string folders, string exceptProject)
    {
        var assemblies = ProjectNames.Where(project => project != exceptProject).Select(AssemblyOf);
        var code = new ArchLoader().LoadAssemblies([.. assemblies]).Build();

        AssertHolds(SliceRuleDefinition.Slices().Matching(folders).Should().BeFreeOfCycles(), code);
    }

    [Theory]
    [InlineData("Ecology.Language", "Ecology.(Simulation|Models|Inspecting)|Numerics.Stepping")]
    [InlineData("Ecology.Simulation", "Ecology.(Language|Formulas|Models|Inspecting)")]
    [InlineData("Ecology.Simulation.Populations", "Ecology.Simulation.(Loop|Equilibria|Cycles|Recording)")]
    [InlineData("Ecology.Simulation.Loop", "Ecology.Simulation.(Equilibria|Cycles|Recording)")]
    [InlineData("Numerics.Linear", "Numerics.Stepping")]
    [InlineData("Numerics.Sparse", "Numerics.Stepping")]
    public void A_folder_knows_nothing_of_those_above_it(string folder, string above)
    {
        var forbidden = Types().That().ResideInNamespaceMatching($@"^EcoSweep\.({above})\b");

        Assert.NotEmpty(forbidden.GetObjects(Code));
        AssertHolds(Types().That().ResideInNamespaceMatching($@"^EcoSweep\.{folder}\b").Should().NotDependOnAny(forbidden), Code);
    }

    [Theory]
    [InlineData(@"(?<!Lane)Stepper::Advance\(")]
    [InlineData(@"\.Lane::Continue\(")]
    public void Only_the_one_loop_takes_steps_or_lets_a_lane_take_them(string method)
    {
        var callers = Code.Types.Where(type => type.Dependencies.OfType<MethodCallDependency>()
            .Any(call => Regex.IsMatch(call.TargetMember.FullName, method)));

        Assert.Equal(["StepLoop"], callers.Select(type => type.Name));
    }

    [Theory]
    [InlineData("One run")]
    [InlineData("One loop")]
    [InlineData("Lanes")]
    public void The_architecture_is_told_by_types_that_exist(string heading)
    {
        var steps = Diagram.Page.Split("\n## ").Single(section => section.StartsWith(heading, StringComparison.Ordinal));
        var named = Regex.Matches(steps, @"`(\w+)`").Select(match => match.Groups[1].Value).ToList();

        Assert.NotEmpty(named);
        Assert.Empty(named.Except(Code.Types.Select(type => type.Name)));
    }

    private static Assembly AssemblyOf(string project) => Assembly.Load(project == "Cli" ? "ecosweep" : $"EcoSweep.{project}");

    private static IEnumerable<string> References(string project) =>
        AssemblyOf(project).GetReferencedAssemblies().Select(assembly => assembly.Name);

    private static void AssertHolds(IArchRule rule, ArchUnitNET.Domain.Architecture code) =>
        Assert.True(rule.HasNoViolations(code), rule.Evaluate(code).ToErrorMessage());
}
