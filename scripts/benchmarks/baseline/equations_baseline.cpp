// Speed baseline and independent oracle: campaigns/warming.model, written as plain loops and integrated by SUNDIALS. Constants are
// computed once, and terms that are known to be zero are skipped.
//
//   equations_baseline INPUT METHOD RTOL ATOL SECONDS
//
// INPUT holds the numbers of one run after another, as against-sundials.py writes them. METHOD is bdf-krylov, adams (fixed point) or
// erk (Dormand-Prince). Prints a line for each run with its CPU seconds and its end state, and gives up with status 1 after SECONDS.
#include <arkode/arkode_erkstep.h>
#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_spgmr.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <fstream>
#include <string>
#include <vector>

using Numbers = std::vector<double>;

static double deadline;

static double cpu_seconds() { return double(std::clock()) / CLOCKS_PER_SEC; }

static Numbers read(std::istream& in, size_t count) {
  Numbers numbers(count);
  for (double& number : numbers) in >> number;
  return numbers;
}

static double ramp(double x) { return x <= 0 ? 0 : x >= 1 ? 1 : x * x * x * (10 + x * (6 * x - 15)); }

// The state holds N and then u, each by patch and then by species. The parameters that the model file fixes are literals here.
struct Warming {
  Numbers start, stops;
  int species, resources, patches;
  Numbers G, dispersal, rho, attack, handling, diet, height, per_V, n, food, eaten;

  Warming(std::istream& in, int count) : species(count) {
    in >> resources >> patches;
    stops = {4000, 4300, 6500};
    for (Numbers* column : {&G, &dispersal, &rho, &attack, &handling}) *column = read(in, species);
    diet = read(in, species * species);
    start = read(in, 2 * species * patches);
    for (int i = 0; i < resources; i++)
      for (int j = 0; j < resources; j++) {
        const double V = 1 + 2 * (G[i] + 0.1) + 2 * (G[j] + 0.1);
        height.push_back(1 / std::sqrt(V));
        per_V.push_back(1 / V);
      }
    n.resize(species * patches);
    food.resize(species);
    eaten.resize(species);
  }

  void feed(const double* here) {
    std::fill(food.begin(), food.end(), 0);
    std::fill(eaten.begin(), eaten.end(), 0);
    for (int i = resources; i < species; i++) {
      if (here[i] == 0) continue;
      double found = 0;
      for (int j = 0; j < resources; j++) found += diet[i * species + j] * here[j];
      const double search = attack[i] / (1 + attack[i] * handling[i] * found);
      food[i] = search * found;
      for (int j = 0; j < resources; j++) eaten[j] += diet[i * species + j] * search * here[i];
    }
  }

  void rates(double t, const double* y, double* dy) {
    const int size = species * patches;
    for (int at = 0; at < size; at++) n[at] = y[at] < 1e-10 ? 0 : y[at];
    for (int k = 0; k < patches; k++) {
      const double place = double(k) / (patches - 1);
      const double T = -10 + 35 * place + (9.66 + (1.26 - 9.66) * place) * ramp((t - 4000) / 300);
      const double *here = &n[k * species], *u = y + size + k * species;
      // An end patch counts its one neighbour twice.
      const int left = (k == 0 ? 1 : -1) * species, right = (k == patches - 1 ? -1 : 1) * species;
      feed(here);
      for (int i = 0; i < species; i++) {
        double& dN = dy[k * species + i] = dispersal[i] * (here[i + left] + here[i + right] - 2 * here[i]);
        double& du = dy[size + k * species + i] = 0;
        if (here[i] == 0) continue;
        double rivals = 0, slope = 0;
        for (int j = 0; i < resources && j < resources; j++) {
          if (here[j] == 0) continue;
          const double gap = u[i] - u[j], scaled = gap * per_V[i * resources + j];
          const double term = height[i * resources + j] * std::exp(-gap * scaled) * here[j];
          rivals += term;
          slope -= 2 * scaled * term;
        }
        const double v = G[i] + 0.1, breadth = std::pow(4 - 0.1 * u[i], 2) + v;
        const double f = rho[i] / std::sqrt(breadth) * std::exp(-(T - u[i]) * (T - u[i]) / (2 * breadth));
        const double g = G[i] * ramp(here[i] / 1e-5);
        const double flow = here[i + left] * (u[i + left] - u[i]) + here[i + right] * (u[i + right] - u[i]);
        dN += here[i] * ramp(here[i] / 1e-6) * (f - 0.1 - rivals + 0.3 * food[i] - eaten[i]);
        du = g / (g + 0.1) * (v * (f * (T - u[i]) / breadth - slope) + dispersal[i] * flow / (here[i] + 1e-10));
      }
    }
  }
};

static int rates(double t, N_Vector y, N_Vector dy, void* model) {
  static long calls;
  static_cast<Warming*>(model)->rates(t, N_VGetArrayPointer(y), N_VGetArrayPointer(dy));
  if (++calls % 1000 == 0 && cpu_seconds() > deadline) std::exit(1);
  return 0;
}

// Both return false if the solver gives up.
static bool by_runge_kutta(Warming& model, N_Vector y, double rtol, double atol, SUNContext context) {
  void* solver = ERKStepCreate(rates, 0, y, context);
  ERKStepSetUserData(solver, &model);
  ERKStepSStolerances(solver, rtol, atol);
  ERKStepSetTableNum(solver, ARKODE_DORMAND_PRINCE_7_4_5);
  ERKStepSetMaxNumSteps(solver, -1);
  bool is_sound = true;
  for (double t; double stop : model.stops) {
    ERKStepSetStopTime(solver, stop);
    is_sound = is_sound && ERKStepEvolve(solver, stop, y, &t, ARK_NORMAL) >= 0;
  }
  ERKStepFree(&solver);
  return is_sound;
}

static bool by_multistep(Warming& model, N_Vector y, const std::string& method, double rtol, double atol, SUNContext context) {
  void* solver = CVodeCreate(method == "adams" ? CV_ADAMS : CV_BDF, context);
  CVodeInit(solver, rates, 0, y);
  CVodeSetUserData(solver, &model);
  CVodeSStolerances(solver, rtol, atol);
  CVodeSetMaxNumSteps(solver, -1);
  if (method == "adams") {
    CVodeSetNonlinearSolver(solver, SUNNonlinSol_FixedPoint(y, 0, context));
  } else {
    CVodeSetLinearSolver(solver, SUNLinSol_SPGMR(y, SUN_PREC_NONE, 0, context), nullptr);
  }
  bool is_sound = true;
  for (double t; double stop : model.stops) {
    CVodeSetStopTime(solver, stop);
    is_sound = is_sound && CVode(solver, stop, y, &t, CV_NORMAL) >= 0;
  }
  CVodeFree(&solver);
  return is_sound;
}

int main(int count, char** arguments) {
  if (count != 6) return 2;
  const std::string method = arguments[2];
  const double rtol = std::stod(arguments[3]), atol = std::stod(arguments[4]);
  deadline = std::stod(arguments[5]);
  std::ifstream in(arguments[1]);
  SUNContext context;
  SUNContext_Create(nullptr, &context);
  for (int species; in >> species;) {
    Warming model(in, species);
    Numbers state = model.start;
    N_Vector y = N_VMake_Serial(state.size(), state.data(), context);
    const double began = cpu_seconds();
    const bool is_sound =
        method == "erk" ? by_runge_kutta(model, y, rtol, atol, context) : by_multistep(model, y, method, rtol, atol, context);
    std::printf("%.6f", cpu_seconds() - began);
    for (double value : state) std::printf(" %.15g", is_sound ? value : NAN);
    std::printf("\n");
    N_VDestroy(y);
  }
}
