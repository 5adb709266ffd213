using Moea.Engine;

var problem = Problem.Define()
    .Real("radius", 1, 10).Real("height", 1, 20)
    .Minimize("area", x => 2 * Math.PI * x["radius"] * (x["radius"] + x["height"]))
    .Maximize("volume", x => Math.PI * x["radius"] * x["radius"] * x["height"])
    .Constrain("slenderness", x => x["height"] / x["radius"], max: 3);

var result = Archipelago.Run(problem, new() { Evaluations = 20_000, Seed = 1 });

Console.WriteLine($"The smallest can that holds a litre: {result.Solutions.First(can => can["volume"] >= 1000)}");
result.Save("cans.csv");
