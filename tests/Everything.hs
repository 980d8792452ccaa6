-- Every notation that a grammar file can have. As a program, it answers with each term as derived Read and
-- Show give it back.
import Data.Int (Int8)
import Data.List.NonEmpty (NonEmpty)
import qualified Data.Text as T
import Data.Word (Word8)
import Numeric.Natural (Natural)
import System.IO

infixl 6 :+:
infixl 7 :*:
infix 4 :=

data E
  = Nil
  | Chars String Char [T.Text]
  | Words Word Word8 Natural Int8
  | Reals Float [Double]
  | Boxes (Maybe (Maybe E)) (Either () Bool, Maybe Int)
  | E :+: E
  | E :*: E
  | Int := E
  | E `Más` E
  | (:-->) E E
  | Tagged Int :@ [E]
  | (E, E) :& Tagged (NonEmpty E)
  | Record {left :: E, (<+>) :: [[Int]], año :: Tagged Double}
  deriving (Read, Show)

data Tagged a = Plain a | a :? Ordering
  deriving (Read, Show)

-- Show has names for control characters, and propcheck writes their numbers.
echo :: String -> String
echo line = length shown `seq` if '\\' `elem` line then line else shown
  where
    shown = show (read line :: E)

main :: IO ()
main = do
  mapM_ (`hSetEncoding` utf8) [stdin, stdout]
  hSetBuffering stdout LineBuffering
  interact (unlines . map echo . lines)
