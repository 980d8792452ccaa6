-- Every function of our Prelude.
module Library where

import Control.Applicative
import Control.Monad
import Data.Bool (bool)
import Data.Char
import Data.Either
import Data.Foldable (asum)
import Data.Function
import Data.Functor
import Data.List
import Data.Maybe
import Data.Ord (comparing)
import Data.Tuple (swap)

functions :: Int -> Int -> [Int]
functions a b = [id a, const a b, flip (-) a b, a & negate, negate $! a, a `seq` b, ((-) `on` abs) a b,
                 until (> 100) (* 2) 1, fst (swap (a, b)), curry snd a b, uncurry (-) (a, b), bool a b (a /= 0)]

orders :: Int -> Int -> (Int, Int, Ordering, Bool)
orders a b = (max a b, min a b, comparing negate a b, a >= b)

divisors :: Integer -> Integer -> (Integer, Integer, (Integer, Integer), (Integer, Integer))
divisors a b = (gcd a b, lcm a b, quotRem a b, divMod a b)

powers :: Int -> Int -> (Int, Integer)
powers a n = (a ^ (n `rem` 70), toInteger a ^ fromIntegral (n `mod` 5))

neighbours :: Int -> Char -> (Int, Int, Char, Int, Bool)
neighbours n c = (succ n, pred n, succ c, ord c, isDigit c)

characters :: Int -> (Char, Bool)
characters n = (chr (n `rem` 300), toEnum (n `mod` 3))

ranges :: Int -> ([Int], [Int])
ranges n = (enumFromTo (n `rem` 5) 3, enumFromThenTo 5 3 (n `rem` 5))

lazyRanges :: ([Int], [Integer])
lazyRanges = (take 2 (enumFrom 5), take 3 (enumFromThen 5 3))

shown :: Int -> Integer -> Bool -> String
shown a b c = unwords [show a, show (b * b), show c] ++ unlines ["a", "b"]

maybes :: [Maybe Int] -> Maybe Int -> ([Int], [Int], Bool, Bool, [Int], Maybe (Maybe Int))
maybes ms m = (catMaybes ms, mapMaybe (fmap negate) ms, isJust m, isNothing m, maybeToList m, listToMaybe ms)

unwrapped :: Maybe Int -> [Int]
unwrapped m = fromJust m : map (maybe 0 negate) [m] ++ map (fromMaybe 1) [Nothing]

eithers :: [Either Int Bool] -> ([Int], [Bool], [Int], [Bool], [Bool])
eithers es = (lefts es, rights es, map (either id fromEnum) es, map isLeft es, map isRight es)

ends :: [Int] -> (Int, Int, [Int], [Int], Int, Int, Int, Int)
ends xs = (head xs, last xs, tail xs, init xs, maximum xs, minimum xs, foldr1 (-) xs, foldl1 (-) xs)

indexed :: [Int] -> Int -> Int
indexed xs i = xs !! i

folds :: [Int] -> (Int, Int, Int, Int, Int, [Int], [Int], (Int, [Int]))
folds xs = (foldr (-) 0 xs, foldl (-) 0 xs, foldl' (flip (-)) 1 xs, sum xs, product xs, scanl (-) 0 xs, scanr (-) 0 xs,
            mapAccumL (\s x -> (s + x, s)) 0 xs)

lists :: [[Int]] -> ([Int], [Int], [Int], Maybe ([Int], [[Int]]), [Int], [Int])
lists xss = (concat xss, concatMap reverse xss, intercalate [0] xss, uncons xss, mconcat xss, mempty <> mappend [1] [2])

searches :: Int -> [Int] -> ([Bool], Maybe Int, Maybe Int, Maybe Int)
searches x xs = ([any odd xs, all odd xs, and (map even xs), or (map even xs), x `elem` xs, x `notElem` xs],
                 find (> x) xs, findIndex (> x) xs, elemIndex x xs)

parts :: Int -> [Int] -> [([Int], [Int])]
parts n xs = [splitAt n xs, (take n xs, drop n xs), span odd xs, break odd xs, partition odd xs,
              (takeWhile (< n) xs, dropWhile (< n) xs), (filter (> n) xs, replicate (n `rem` 4) n)]

zips :: [Int] -> String -> ([(Int, Char)], [(Int, Char, Int)], [Int], ([Int], String))
zips xs s = (zip xs s, zip3 xs s (reverse xs), zipWith3 (\a b c -> a * b - c) xs xs (drop 1 xs), unzip (zip xs s))

sets :: [Bool] -> [Bool] -> ([[Bool]], Bool, Bool)
sets xs ys = ([nub xs, delete True xs, xs \\ ys, union xs ys, intersect xs ys, intersperse True xs],
              xs `isPrefixOf` ys, xs `isSuffixOf` ys)

sorted :: [Int] -> [[Int]]
sorted xs = [sort xs, sortOn (`mod` 3) xs, sortBy (flip compare) xs, insert 1 xs, insertBy (comparing abs) 1 xs,
             unfoldr (\n -> if n > 3 then Nothing else Just (n, n + 1)) 0]

half :: Int -> Maybe Int
half n = guard (even n) $> n `div` 2

monads :: Maybe Int -> Maybe Int -> [Maybe Int]
monads a b = [a >>= half, half =<< a, a >> b, a >>= (half >=> half), (half <=< half) 4, join (Just a), a <&> negate,
              0 <$ a, liftA2 (-) a b, liftA3 (\x y z -> x - y * z) a b a, liftM negate a, liftM2 (-) a b,
              Just negate `ap` a, a <|> b, a `mplus` b, mzero, empty, fail "no", msum [a, b], asum [b, a]]

effects :: [Int] -> ([Maybe [Int]], [Maybe ()], Maybe Int)
effects xs = ([traverse half xs, mapM half xs, forM xs half, sequence (map half xs), sequenceA (map Just xs),
               zipWithM (\a b -> half (a + b)) xs [1, 2]],
              [mapM_ half xs, forM_ xs half, sequence_ (map half xs), void (listToMaybe xs), when (null xs) Nothing,
               unless (null xs) Nothing],
              foldM (\s x -> half (s + x)) 0 xs)

choices :: [Bool] -> ([[Bool]], [Bool], [Bool], Either Int Int)
choices bs = (replicateM 2 bs, bs <|> [True], bs >>= \b -> guard b >> return b, fmap negate (Right 1))

-- spec example: indexed (x : xs) 0 = x
