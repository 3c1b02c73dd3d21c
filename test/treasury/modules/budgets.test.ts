import { time } from "@nomicfoundation/hardhat-network-helpers";
import { ZeroAddress, ZeroHash } from "ethers";
import { addressFor, atSecond, secondOf } from "../../support/chain";
import { ASSETS, DAY, idFrom, PAYEES, reads, setUpModule } from "../../support/modules";

for (const kind of ASSETS) {
  describe(`TreasuryBudgets, with 800 of ${kind} budgeted and 600 allocated`, () => {
    const [payee, other, team] = PAYEES;
    let module, treasury, asset, admin, alice, emits, fails, holds, refuses, guards, refusePayments, budget, end;
    beforeEach(async () => {
      ({ module, treasury, asset, admin, alice, emits, fails, holds, refuses, guards, refusePayments } =
        await setUpModule("TreasuryBudgets", kind));
      budget = await idFrom(module.createBudget("ops", asset, 800, DAY));
      end = (await time.latest()) + DAY;
      await module.allocateToDepartment(budget, team, 600);
    });
    const spend = (amount, to = payee, by = module) => by.spend(budget, team, amount, to, "rent");

    it("announces a budget, and records its terms", async () => {
      const tx = await module.createBudget("ads", asset, 200, 2 * DAY);
      const [ads, start] = [await idFrom(tx), await secondOf(tx)];
      await emits(tx, "BudgetCreated", ads, "ads", asset, 200, start, start + 2 * DAY, admin);
      await module.transferBudgetOwnership(ads, alice);
      await reads(module.getBudget(ads), [
        "ads",
        asset,
        200,
        0,
        start,
        start + 2 * DAY,
        true,
        admin.address,
        alice.address,
      ]);
    });

    it("counts what is allocated, approved and spent", async () => {
      await module.approveSpender(budget, team, alice, 500);
      await spend(201, payee, module.connect(alice));
      await reads(module.getTotalAllocated(budget), 600);
      await reads(module.spendingApproval(budget, team, alice), 500 - 201);
      await reads(module.totalSpentByToken(asset), 201);
      await reads(
        module.getBudget(budget).then(({ spent }) => spent),
        201,
      );
      // 201 of 800 is 25.125%.
      await reads(module.getUtilization(budget), 2512);
    });

    it("never allocates more than the budget, even after spending", async () => {
      await spend(600);
      await fails(spend(1), "InsufficientAllocation");
      await fails(module.allocateToDepartment(budget, other, 201), "AllocationExceedsBudget");
      await emits(module.allocateToDepartment(budget, other, 200), "DepartmentAllocated", budget, other, 200);
      await fails(module.allocateToDepartment(budget, team, 1), "AllocationExceedsBudget");
      await reads(module.getDepartments(budget), [team, other]);
      await reads(module.getAllocation(budget, team), [600, 600, true]);
    });

    it("never budgets more than the balance, even by reactivating", async () => {
      await fails(module.createBudget("ads", asset, 201, DAY), "InsufficientBudgetBalance", asset, 201, 200);
      await spend(100);
      await emits(module.deactivateBudget(budget), "BudgetDeactivated", budget);
      await fails(spend(1), "BudgetNotActive");
      const ads = await idFrom(module.createBudget("ads", asset, 201, DAY));
      await fails(module.reactivateBudget(budget), "InsufficientBudgetBalance", asset, 700, 699);
      await module.deactivateBudget(ads);
      await emits(module.reactivateBudget(budget), "BudgetReactivated", budget);
      await reads(module.totalBudgetedByToken(asset), 700);
      await reads(module.getAllBudgetIds(), [budget, ads]);
    });

    it("lets an approved spender use exactly its approval, and warns at 75%", async () => {
      await emits(module.approveSpender(budget, team, alice, 600), "SpendingApprovalSet", budget, team, alice, 600);
      await emits(spend(599, payee, module.connect(alice)), "BudgetSpent", budget, team, alice, 599, "rent");
      await fails(spend(2, payee, module.connect(alice)), "InsufficientApproval");
      await emits(spend(1, payee, module.connect(alice)), "BudgetUtilizationAlert", budget, 75);
      await holds([payee], [600]);
    });

    it("spends through its last second, and again once extended", async () => {
      await atSecond(end);
      await spend(1);
      await fails(spend(1), "BudgetExpired");
      await emits(module.extendBudget(budget, DAY), "BudgetExtended", budget, end + DAY);
      await spend(1);
      await holds([payee], [2]);
    });

    it("keeps an expired budget's funds reserved until it is deactivated", async () => {
      await spend(100);
      await time.increaseTo(end);
      await reads(module.isBudgetExpired(budget), false);
      await time.increaseTo(end + 1);
      await reads(module.isBudgetExpired(budget), true);
      await fails(module.createBudget("ads", asset, 201, DAY), "InsufficientBudgetBalance", asset, 201, 200);
      await fails(module.emergencyWithdraw(asset, 201), "InsufficientBudgetBalance", asset, 201, 200);
      await module.deactivateBudget(budget);
      await fails(module.deactivateBudget(budget), "BudgetNotActive");
      await module.emergencyWithdraw(asset, 900);
      await holds([module, treasury], [0, 900]);
    });

    it("reactivates a budget through its last second, and after that only once extended", async () => {
      await module.deactivateBudget(budget);
      await atSecond(end);
      await emits(module.reactivateBudget(budget), "BudgetReactivated", budget);
      await module.deactivateBudget(budget);
      await fails(module.reactivateBudget(budget), "BudgetExpired");
      await module.extendBudget(budget, DAY);
      await module.reactivateBudget(budget);
      await spend(1);
      await reads(module.totalBudgetedByToken(asset), 799);
    });

    it("leaves what is budgeted or held for a recipient in an emergency withdrawal", async () => {
      await refusePayments(payee);
      await emits(spend(100), "PaymentHeld", asset, payee, 100);
      await spend(50, other);
      await treasury.setLocked(true);
      await treasury.emergencyPause(DAY);
      await fails(spend(1), "ContractPaused");
      await fails(module.emergencyWithdraw(asset, 201), "InsufficientBudgetBalance", asset, 201, 200);
      await module.emergencyWithdraw(asset, 200);
      await holds([treasury, other, module], [200, 50, 750]);
    });

    it("lets a stranger allocate only once it owns the budget", async () => {
      await fails(module.connect(alice).allocateToDepartment(budget, team, 1), "Unauthorized");
      await fails(module.connect(alice).approveSpender(budget, team, alice, 1), "Unauthorized");
      await emits(module.transferBudgetOwnership(budget, alice), "BudgetOwnershipTransferred", budget, alice);
      await module.connect(alice).allocateToDepartment(budget, team, 1);
      await reads(module.getRemainingAllocation(budget, team), 601);
      await reads(module.getDepartmentBudgets(team), [budget]);
    });

    it("takes 100 departments and no more", async () => {
      for (let i = 1; i < 100; i++) await module.allocateToDepartment(budget, addressFor(i), 1);
      await fails(module.allocateToDepartment(budget, other, 1), "TooManyDepartments");
    });

    it("refuses bad input, and strangers", async () => {
      await refuses(
        "createBudget",
        ["InvalidName", "", asset, 1, DAY],
        ["InvalidName", "x".repeat(129), asset, 1, DAY],
        ["InvalidDuration", "a", asset, 1, DAY - 1],
        ["InvalidDuration", "a", asset, 1, 365 * DAY + 1],
        ["InvalidAmount", "a", asset, 0, DAY],
        ["BudgetAlreadyExists", "ops", asset, 1, DAY],
      );
      await refuses(
        "allocateToDepartment",
        ["BudgetDoesNotExist", ZeroHash, team, 1],
        ["InvalidDepartment", budget, ZeroAddress, 1],
        ["InvalidAmount", budget, team, 0],
      );
      await refuses(
        "approveSpender",
        ["DepartmentNotAllocated", budget, other, alice, 1],
        ["ZeroAddress", budget, team, ZeroAddress, 1],
      );
      await refuses(
        "spend",
        ["InvalidRecipient", budget, team, 1, module, ""],
        ["InvalidRecipient", budget, team, 1, ZeroAddress, ""],
        ["InvalidAmount", budget, team, 0, payee, ""],
        ["DepartmentNotAllocated", budget, other, 1, payee, ""],
      );
      await refuses("reactivateBudget", ["BudgetAlreadyActive", budget]);
      await refuses("transferBudgetOwnership", ["ZeroAddress", budget, ZeroAddress]);
      await refuses("getBudget", ["BudgetDoesNotExist", ZeroHash]);
      await refuses("extendBudget", ["InvalidDuration", budget, 0], ["InvalidDuration", budget, 365 * DAY + 1]);
      await guards({
        BUDGET_MANAGER_ROLE: { createBudget: ["a", asset, 1, DAY] },
        BUDGET_ADMIN_ROLE: {
          deactivateBudget: [budget],
          reactivateBudget: [budget],
          extendBudget: [budget, 1],
          transferBudgetOwnership: [budget, alice],
          emergencyWithdraw: [asset, 1],
        },
      });
    });
  });
}

describe("TreasuryBudgets", () => {
  it("creates no budget during the treasury's pause", async () => {
    const { module, treasury, asset, fails } = await setUpModule("TreasuryBudgets");
    await treasury.emergencyPause(DAY);
    await fails(module.createBudget("Paused", asset, 1, DAY), "ContractPaused");
  });
});
