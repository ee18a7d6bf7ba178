// The size-refuge model of Jiao et al. for pairs (FN, aNL), by CVODE's BDF with the exact Jacobian and a dense solver.
// Terms in p and eP, which are zero here, are left out. The solver's memory is made once and reused for every cell.
#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>

#include <cmath>
#include <cstdlib>

#include "driver.hpp"

namespace {
constexpr int size = 8;
constexpr double rN = 2.5, rS = 1.36, e = 0.02, muN = 0.11, muS = 0.11, muP = 0.0345, aNS = 0.04, aS = 0.05, c = 0.0175,
                 maturation = 0.447, mP = 0.05, FP = 0.02, q = 0.5;

struct Cell {
  double FN, aNL;
};

// Each patch holds small prey, large prey, alternative prey and predators. The second patch is fished.
int rates(double, N_Vector state, N_Vector result, void *data) {
  const auto [FN, aNL] = *static_cast<Cell *>(data);
  for (int fished = 0; fished < 2; fished++) {
    const double *y = NV_DATA_S(state) + 4 * fished;
    double *rate = NV_DATA_S(result) + 4 * fished;
    const double NS = y[0], NL = y[1], S = y[2], P = y[3], otherP = NV_Ith_S(state, 7 - 4 * fished), F = fished * FN;
    rate[0] = rN * NL - NS * (e * NS + muN + aNS * P + maturation + F);
    rate[1] = maturation * NS - NL * (muN + aNL * P + F);
    rate[2] = S * (rS - e * S - muS - aS * P - q * F);
    rate[3] = P * (c * (aNS * NS + aNL * NL + aS * S) - muP - fished * FP) + mP * (otherP - P);
  }
  return 0;
}

// CVODE clears the matrix before each call.
int jacobian(double, N_Vector state, N_Vector, SUNMatrix matrix, void *data, N_Vector, N_Vector, N_Vector) {
  const auto [FN, aNL] = *static_cast<Cell *>(data);
  for (int fished = 0; fished < 2; fished++) {
    const double *y = NV_DATA_S(state) + 4 * fished;
    const double NS = y[0], NL = y[1], S = y[2], P = y[3], F = fished * FN;
    const auto J = [=](int row, int column) -> double & { return SM_ELEMENT_D(matrix, 4 * fished + row, 4 * fished + column); };
    J(0, 0) = -(2 * e * NS + muN + aNS * P + maturation + F), J(0, 1) = rN, J(0, 3) = -aNS * NS;
    J(1, 0) = maturation, J(1, 1) = -(muN + aNL * P + F), J(1, 3) = -aNL * NL;
    J(2, 2) = rS - 2 * e * S - muS - aS * P - q * F, J(2, 3) = -aS * S;
    J(3, 0) = c * aNS * P, J(3, 1) = c * aNL * P, J(3, 2) = c * aS * P;
    J(3, 3) = c * (aNS * NS + aNL * NL + aS * S) - muP - fished * FP - mP;
    SM_ELEMENT_D(matrix, 3 + 4 * fished, 7 - 4 * fished) = mP;
  }
  return 0;
}
}  // namespace

int main(int argc, char **argv) {
  if (argc != 4) return 2;
  const double end = std::atof(argv[1]), tolerance = std::atof(argv[2]);

  Cell cell;
  sundials::Context context;
  N_Vector state = N_VNew_Serial(size, context);
  N_VConst(1, state);
  SUNMatrix matrix = SUNDenseMatrix(size, size, context);
  void *solver = CVodeCreate(CV_BDF, context);
  if (CVodeInit(solver, rates, 0, state) || CVodeSStolerances(solver, tolerance, 1e-14) || CVodeSetUserData(solver, &cell) ||
      CVodeSetLinearSolver(solver, SUNLinSol_Dense(state, matrix, context), matrix) || CVodeSetJacFn(solver, jacobian) ||
      CVodeSetMaxNumSteps(solver, 1000000))
    return 1;

  return drive(argv[3], [&](double FN, double aNL) {
    cell = {FN, aNL};
    N_VConst(1, state);
    double reached;
    const bool failed = CVodeReInit(solver, 0, state) < 0 || CVode(solver, end, state, &reached, CV_NORMAL) < 0;
    std::array<double, size> final;
    for (int i = 0; i < size; i++) final[i] = failed ? NAN : NV_Ith_S(state, i);
    return final;
  });
}
