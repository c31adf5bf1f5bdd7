// Speed baseline and independent oracle: five models with generations or chance, as plain loops with the standard generators.
//
//   chance_baseline MODEL RUNS [START]
//
// Prints the CPU seconds of a run, and then the mean of one result over the runs. One generator serves all runs. START is the
// number of individuals of each species in birth-death.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <functional>
#include <map>
#include <numeric>
#include <random>
#include <string>
#include <vector>

using Numbers = std::vector<double>;

static std::mt19937_64 generator(1);
static std::normal_distribution<double> normal;
static double start;

static double uniform(double low, double high) { return std::uniform_real_distribution<double>(low, high)(generator); }

static double poisson(double mean) { return mean > 0 ? std::poisson_distribution<long>(mean)(generator) : 0; }

static double binomial(double trials, double chance) {
  return trials > 0 && chance > 0 ? std::binomial_distribution<long>(long(trials), std::min(chance, 1.0))(generator) : 0;
}

// The species that are left.
static double two_noises() {
  const int n = 20;
  Numbers growth(n), alpha(n * n), density(n, 20), next(n);
  for (int i = 0; i < n; i++) {
    growth[i] = uniform(2, 2.5);
    for (int j = 0; j < n; j++) alpha[i * n + j] = i == j ? 0.03 : uniform(0.005, 0.01);
  }
  for (int t = 0; t < 39; t++) {
    const double weather = t > 0 ? 0.35 * normal(generator) : 0;
    for (int i = 0; i < n; i++) {
      double crowding = 1;
      for (int j = 0; j < n; j++) crowding += alpha[i * n + j] * density[j];
      next[i] = poisson(density[i] * (growth[i] / crowding + weather));
    }
    density.swap(next);
  }
  return std::count_if(density.begin(), density.end(), [](double each) { return each > 0; });
}

// The mean coefficient of variation of a patch's biomass.
static double insurance() {
  const int species = 9, patches = 30, from = 100000, end = 140000;
  const double dispersal = 1e-4, step = 0.08;
  Numbers density(species * patches, 10), resource(patches, species), sum(patches), squares(patches);
  Numbers environment(patches), eaten(patches), biomass(patches);
  for (int t = 0; t < end; t++) {
    for (int k = 0; k < patches; k++) {
      environment[k] = (std::sin(2 * M_PI * (t + 1) / 40000 + 1 + 2 * M_PI * (k + 1) / patches) + 1) / 2;
      eaten[k] = biomass[k] = 0;
    }
    for (int i = 0; i < species; i++) {
      double* row = &density[i * patches];
      const double optimum = 1 - double(i) / (species - 1), total = std::accumulate(row, row + patches, 0.0);
      for (int k = 0; k < patches; k++) {
        const double intake = 0.1 * (1.5 - std::abs(optimum - environment[k]));
        const double arriving = dispersal / (patches - 1) * (total - row[k]);
        const double grown = row[k] + step * (row[k] * (0.2 * resource[k] * intake - dispersal - 0.2) + arriving);
        eaten[k] += intake * row[k];
        biomass[k] += row[k];
        row[k] = grown > 0.1 ? grown : 0;
      }
    }
    for (int k = 0; k < patches; k++) resource[k] += step * (150 - resource[k] * (10 + eaten[k]));
    for (int k = 0; t >= from && k < patches; k++) {
      sum[k] += biomass[k];
      squares[k] += biomass[k] * biomass[k];
    }
  }
  double variation = 0;
  for (int k = 0; k < patches; k++) variation += std::sqrt(squares[k] * (end - from) / (sum[k] * sum[k]) - 1) / patches;
  return variation;
}

// The mean number of species in a patch.
static double metacommunity() {
  const int species = 20, patches = 50;
  Numbers optimum(species), climate(patches), weather(patches), alpha(species * species), route(patches * patches);
  Numbers density(species * patches, 5), next(species * patches), crowding(patches), leaving(patches), weight(patches);
  for (double& each : optimum) each = uniform(0, 1);
  for (double& each : climate) each = uniform(0, 1);
  for (int at = 0; at < species * species; at++) alpha[at] = at % (species + 1) == 0 ? 0.05 : uniform(0.025, 0.05);
  for (int at = 0; at < patches * patches; at++) {
    const int gap = std::abs(at / patches - at % patches);
    route[at] = gap == 0 ? 0 : std::exp(-std::min(gap, patches - gap) / 3.0);
  }
  for (int t = 0; t < 1000; t++) {
    for (int i = 0; i < species; i++) {
      std::fill(crowding.begin(), crowding.end(), 1);
      std::fill(weight.begin(), weight.end(), 0);
      for (int j = 0; j < species; j++)
        for (int k = 0; k < patches; k++) crowding[k] += alpha[i * species + j] * density[j * patches + k];
      for (int k = 0; k < patches; k++) {
        const double here = density[i * patches + k], mismatch = (climate[k] + weather[k] - optimum[i]) / 0.2;
        const double born = here > 0 ? poisson(here * 5 * std::exp(-mismatch * mismatch) / crowding[k]) : 0;
        leaving[k] = binomial(born, 0.01);
        next[i * patches + k] = born - leaving[k];
        for (int l = 0; leaving[k] > 0 && l < patches; l++) weight[l] += route[k * patches + l] * leaving[k];
      }
      const int movers = int(std::accumulate(leaving.begin(), leaving.end(), 0.0));
      if (movers == 0) continue;
      std::discrete_distribution<int> destination(weight.begin(), weight.end());
      for (int mover = 0; mover < movers; mover++) next[i * patches + destination(generator)]++;
    }
    for (double& each : weather) each = 0.95 * each + 0.03 * normal(generator);
    density.swap(next);
  }
  return std::count_if(density.begin(), density.end(), [](double each) { return each > 0; }) / double(patches);
}

// The size of the first population, by Gillespie's direct method.
static double birth_death() {
  const double per_head[] = {1, 0.8, 0.5, 0.6};
  double size[] = {start, start}, rates[4];
  for (double t = 0;;) {
    double total = 0;
    for (int at = 0; at < 4; at++) total += rates[at] = per_head[at] * size[at / 2];
    if (total == 0 || (t += std::exponential_distribution<double>(total)(generator)) >= 5) return size[0];
    int chosen = 0;
    for (double left = uniform(0, total); chosen < 3 && (left -= rates[chosen]) >= 0;) chosen++;
    size[chosen / 2] += chosen % 2 == 0 ? 1 : -1;
  }
}

// The sum of the three measures, by the method of Euler and Maruyama.
static double noisy_logistic() {
  const int from = 10000, end = 1000000;
  const double step = 0.01, root = std::sqrt(step);
  double density = 1, warmth = 0, sum = 0, squares = 0, warmth_sum = 0, warmth_squares = 0;
  for (int at = 0; at < end; at++) {
    if (at >= from) {
      sum += density, squares += density * density;
      warmth_sum += warmth, warmth_squares += warmth * warmth;
    }
    density += density * ((1 - density) * step + 0.5 * root * normal(generator));
    warmth += -warmth / 2 * step + root * normal(generator);
  }
  const double mean = sum / (end - from), warmth_mean = warmth_sum / (end - from);
  const double warmth_sd = std::sqrt(warmth_squares / (end - from) - warmth_mean * warmth_mean);
  return mean + std::sqrt(squares / (end - from) - mean * mean) + warmth_sd;
}

int main(int count, char** arguments) {
  const std::map<std::string, std::function<double()>> models = {
      {"two-noises", two_noises},   {"insurance", insurance},           {"metacommunity", metacommunity},
      {"birth-death", birth_death}, {"noisy-logistic", noisy_logistic},
  };
  const auto& model = models.at(arguments[1]);
  const int runs = std::stoi(arguments[2]);
  start = count > 3 ? std::stod(arguments[3]) : 3;
  double sum = 0;
  const std::clock_t began = std::clock();
  for (int run = 0; run < runs; run++) sum += model();
  std::printf("%g %g\n", double(std::clock() - began) / CLOCKS_PER_SEC / runs, sum / runs);
}
