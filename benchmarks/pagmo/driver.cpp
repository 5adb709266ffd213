// Times pagmo for `Moea.Benchmarks pagmo`, which builds and calls it. The first line of output is processor seconds.
//
//   driver nsga2 PROBLEM OBJECTIVES VARIABLES K POPULATION EVALUATIONS SEED   then the last population's objectives
//   driver hypervolume OBJECTIVES REFERENCE REPEATS < points                  then the volume; the time is for one repeat

#include <ctime>
#include <iostream>
#include <string>
#include <vector>

#include <pagmo/algorithms/nsga2.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>
#include <pagmo/problems/dtlz.hpp>
#include <pagmo/problems/wfg.hpp>
#include <pagmo/utils/hypervolume.hpp>

namespace {

double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

pagmo::problem make_problem(const std::string &name, unsigned objectives, unsigned variables, unsigned k) {
  if (name.rfind("wfg", 0) == 0) {
    return pagmo::problem{pagmo::wfg(std::stoul(name.substr(3)), variables, objectives, k)};
  }
  return pagmo::problem{pagmo::dtlz(std::stoul(name.substr(4)), variables, objectives)};
}

void run_nsga2(const std::vector<std::string> &arguments) {
  const unsigned variables = std::stoul(arguments[3]), size = std::stoul(arguments[5]);
  const unsigned generations = std::stoul(arguments[6]) / size - 1, seed = std::stoul(arguments[7]);
  const auto problem = make_problem(arguments[1], std::stoul(arguments[2]), variables, std::stoul(arguments[4]));

  // Moea's operator settings. pagmo refuses a crossover probability of exactly 1.
  const pagmo::nsga2 algorithm(generations, 0.999999, 30, 1.0 / variables, 20, seed);
  const double start = processor_seconds();
  const auto population = algorithm.evolve(pagmo::population(problem, size, seed));
  std::cout << processor_seconds() - start << '\n';
  for (const auto &point : population.get_f()) {
    for (const double value : point) {
      std::cout << value << '\n';
    }
  }
}

void run_hypervolume(const std::vector<std::string> &arguments) {
  const pagmo::vector_double reference(std::stoul(arguments[1]), std::stod(arguments[2]));
  const int repeats = std::stoi(arguments[3]);
  std::vector<pagmo::vector_double> points;
  for (pagmo::vector_double point(reference.size()); std::cin >> point[0]; points.push_back(point)) {
    for (std::size_t m = 1; m < point.size(); ++m) {
      std::cin >> point[m];
    }
  }

  const pagmo::hypervolume indicator(points, false);
  double volume = indicator.compute(reference);
  const double start = processor_seconds();
  for (int i = 0; i < repeats; ++i) {
    volume = indicator.compute(reference);
  }
  std::cout << (processor_seconds() - start) / repeats << '\n' << volume << '\n';
}

}  // namespace

int main(int count, char **values) {
  const std::vector<std::string> arguments(values + 1, values + count);
  std::cout.precision(17);
  if (arguments.size() == 8 && arguments[0] == "nsga2") {
    run_nsga2(arguments);
  } else if (arguments.size() == 4 && arguments[0] == "hypervolume") {
    run_hypervolume(arguments);
  } else {
    std::cerr << "The arguments are described at the top of driver.cpp.\n";
    return 2;
  }
}
