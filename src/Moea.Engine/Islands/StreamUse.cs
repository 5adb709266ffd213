namespace Moea.Engine.Islands;

/// <summary>The first label of each random stream that a run's seed gives. Changing a number changes every result.</summary>
internal enum StreamUse
{
    Evolution = 1,
    Emigration = 2,
    Immigration = 3,
    Topology = 4,
}
