/**
 * The method {@code monomial}: the walk of Zhao, Marvian and Tong. Start at {@link
 * dev.ettore.method.monomial.MonomialEstimator}.
 */
package dev.ettore.method.monomial;
